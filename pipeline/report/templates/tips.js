// Without scripts, the browser shows each title by itself, though later and not on touch.
const tip = document.getElementById("tip");
function showTip(event) {
  const title = event.target.matches?.("circle") && event.target.querySelector("title");
  if (title) {
    event.target.dataset.tip = title.textContent;
    title.remove();
  }
  const text = event.target.dataset?.tip;
  tip.hidden = !text;
  if (!text) return;
  tip.textContent = text;
  tip.style.left = "0";
  tip.style.left = Math.max(0, Math.min(event.clientX + 12, innerWidth - tip.offsetWidth - 20)) + "px";
  tip.style.top = Math.max(0, event.clientY - tip.offsetHeight - 12) + "px";
}
addEventListener("pointermove", showTip);
addEventListener("pointerdown", showTip);

// The yard's slider only picks among the looks that each pile has been given.
addEventListener("input", ({ target: slider }) => {
  if (slider.id !== "yard-moment") return;
  slider.nextElementSibling.value = JSON.parse(slider.dataset.moments)[slider.value];
  for (const pile of document.querySelectorAll("[data-looks]")) {
    const [, kind, height, units] = JSON.parse(pile.dataset.looks).findLast(([from]) => from <= slider.value);
    pile.setAttribute("class", kind);
    pile.querySelector("text").textContent = height;
    pile.querySelector("title").textContent = units;
  }
});
