// Dragging by mouse, pen or finger, with interact.js. A press that goes nowhere is a tap.

interact.pointerMoveTolerance(6);

export function drag(handles, targets, { scrolls, onTap, onDrop }) {
  // Otherwise a finger would scroll the page: `touch-action` does not hold within a drawing.
  const hold = (event) => event.target.closest(handles) && event.preventDefault();
  addEventListener("touchstart", hold, { passive: false });
  addEventListener("click", hold);

  const ghost = Object.assign(document.createElement("div"), { id: "ghost" });
  let target = null;

  function aimAt(element) {
    target?.classList.remove("aimed");
    target = element;
    target?.classList.add("aimed");
  }

  function start({ target: handle }) {
    const name = handle.closest("tr")?.querySelector("a") ?? handle.querySelector("title") ?? handle;
    ghost.textContent = name.textContent;
    document.body.append(ghost);
  }

  function move({ clientX, clientY }) {
    if (!ghost.isConnected) return;
    Object.assign(ghost.style, { left: `${clientX + 12}px`, top: `${clientY - 36}px` });
    aimAt(document.elementFromPoint(clientX, clientY)?.closest(targets));
  }

  function cancel() {
    ghost.remove();
    aimAt(null);
  }

  function end(event) {
    move(event);
    if (target) onDrop(event.target, target, event);
    cancel();
  }

  addEventListener("keydown", (event) => event.key === "Escape" && cancel());
  addEventListener("pointercancel", cancel, { capture: true });
  interact(handles)
    .draggable({ autoScroll: { container: scrolls }, listeners: { start, move, end } })
    .styleCursor(false)
    .on("tap", (event) => onTap(event.currentTarget));
}
