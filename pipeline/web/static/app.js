// Conveniences only: each form also works as it stands.
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
all(".no-script").forEach((element) => element.remove());

// On a list's own page, a mended file goes with the settings that are typed there.
function takeFiles(zone) {
  const input = zone.querySelector("[type=file]");
  const { form } = input;
  function send() {
    if (!input.files.length) return;
    const bytes = [...input.files].reduce((sum, file) => sum + file.size, 0);
    const tooLarge = bytes > Number(zone.dataset.largest);
    zone.querySelector("[role=alert]").textContent = tooLarge ? zone.dataset.tooLarge : "";
    if (!tooLarge) Object.assign(form, { action: "/trains", enctype: "multipart/form-data" }).submit();
  }
  input.addEventListener("change", send);
  addEventListener("dragover", (event) => {
    event.preventDefault();
    zone.classList.add("over");
  });
  addEventListener("dragleave", () => zone.classList.remove("over"));
  addEventListener("drop", (event) => {
    zone.classList.remove("over");
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    input.files = event.dataTransfer.files;
    send();
  });
}

async function followProgress(section) {
  for (;;) {
    try {
      const progress = await (await fetch(section.dataset.progress)).json();
      if (progress.ready) return location.reload();
      section.querySelector("progress").value = progress.elapsed_s;
      section.querySelector("[role=status]").textContent = progress.state;
    } catch {
      // A server that is started again goes on with the plan.
      await new Promise((resolve) => setTimeout(resolve, 1000));
    }
  }
}

// What is typed and not sent outlasts a reload, and a change of language.
function keepTyped() {
  const key = `typed ${document.querySelector("#board")?.action ?? location.pathname}`;
  const typed = JSON.parse(sessionStorage.getItem(key) ?? "{}");
  const isTicked = (field) => ["checkbox", "radio"].includes(field.type);
  const fields = () => all("main [name]:not(button, [type=hidden], [type=file], [data-saves], #trains *, #live *, #scan *, #unbooked *)");
  const idOf = (field) => field.name + (field.type === "radio" ? field.value : "");
  for (const field of fields().filter((field) => idOf(field) in typed)) {
    field[isTicked(field) ? "checked" : "value"] = typed[idOf(field)];
  }
  sessionStorage.removeItem(key);
  let isSent = false;
  addEventListener("submit", (event) => {
    isSent = !event.defaultPrevented && Boolean(event.target.closest("main"));
  });
  addEventListener("pagehide", () => {
    const isChanged = (field) =>
      field.options
        ? field.selectedIndex !== Math.max([...field.options].findIndex((o) => o.defaultSelected), 0)
        : field.checked !== field.defaultChecked || (!isTicked(field) && field.value !== field.defaultValue);
    const values = fields().filter(isChanged).map((f) => [idOf(f), isTicked(f) ? f.checked : f.value]);
    if (!isSent) sessionStorage.setItem(key, JSON.stringify(Object.fromEntries(values)));
  });
}

async function copyNotice(button) {
  await navigator.clipboard.writeText(button.previousElementSibling.textContent);
  button.textContent = button.dataset.copied;
}

function onClick(selector, act) {
  addEventListener("click", (event) => event.target.matches(selector) && act(event.target));
}

all("#drop, #mended").forEach(takeFiles);
all("#solving").forEach(followProgress);
keepTyped();
onClick(".copyable button", copyNotice);
onClick("#print", () => print());
if (location.hash === "#print") document.fonts.ready.then(() => print());
