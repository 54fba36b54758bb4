// Sends each change as it is made, and shows the shift as the server has it. It plans nothing.
import { drag } from "./dragging.js";
import { filter } from "./finder.js";

const POLL_MS = 1000;
const NOTICE_MS = 8000;
const TYPED_IN = "input:not([type=hidden], [type=checkbox], [type=file])";
const form = document.getElementById("board");
const messages = document.getElementById("messages");
const dialog = document.getElementById("lift");
const address = form.getAttribute("action");
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const parse = (html) => new DOMParser().parseFromString(html, "text/html");
const field = (name) => form.querySelector(`[name="${name}"]`);

// Changes wait here until the server has them, through a reload and while it is down.
const outbox = JSON.parse(sessionStorage.getItem(address) ?? "[]");
let isSending = false;
let turn = 0;
let fading;

function say(errors, notices = []) {
  const line = (className) => (textContent) => Object.assign(document.createElement("p"), { className, textContent });
  messages.replaceChildren(...errors.map(line("refused")), ...notices.map(line("")));
  clearTimeout(fading);
  if (!errors.length) fading = setTimeout(() => messages.replaceChildren(), NOTICE_MS);
}

function send(values) {
  const drawnFrom = { seen: field("seen").value, shown: field("shown").value, partial: "" };
  outbox.push([...Object.entries(drawnFrom).filter(([name]) => !values.some((pair) => pair[0] === name)), ...values]);
  sessionStorage.setItem(address, JSON.stringify(outbox));
  deliver();
}

async function deliver() {
  turn += 1;
  if (isSending) return;
  isSending = true;
  form.ariaBusy = "true";
  const said = { errors: [], notices: [] };
  while (outbox.length) {
    const reply = await post(address, new URLSearchParams(outbox[0])).catch(() => null);
    if (!reply) {
      say([messages.dataset.offline]);
      await pause(POLL_MS);
      continue;
    }
    settle(new URLSearchParams(outbox.shift()), reply);
    sessionStorage.setItem(address, JSON.stringify(outbox));
    said.errors = [...new Set([...said.errors, ...reply.errors])];
    said.notices.push(...reply.notices);
    say(said.errors, said.errors.length || said.notices.length ? said.notices : [messages.dataset.saved]);
  }
  isSending = false;
  history.replaceState(null, "", address + location.search);
  await refresh();
}

async function post(target, body) {
  const response = await fetch(target, { method: "POST", body });
  if (response.ok) return response.json();
  const page = parse(await response.text());
  const text = (page.querySelector("[role=alert]") ?? page.body).textContent;
  return { errors: [text], notices: [], refused: body.getAll("only"), taken: [] };
}

// A field that is saved shows the server's echo next. One that is refused keeps what was typed.
function settle(sent, reply) {
  for (const name of [...sent.getAll("only"), ...reply.taken, ...reply.refused]) {
    const input = field(name);
    if (!input || input.type === "checkbox") continue;
    const isRefused = reply.refused.includes(name);
    input.ariaInvalid = isRefused ? "true" : null;
    if (reply.taken.includes(name)) input.value = "";
    else if (!isRefused && input.value === sent.get(name)) input.defaultValue = input.value;
  }
}

// A newer page leaves alone what is slow to draw and has not changed, and what the planner is doing.
const LEAVING_ALONE = {
  beforeNodeMorphed(old, fresh) {
    if (old.id === "finder") return false;
    if (old.matches?.(TYPED_IN)) {
      if (!isUnsaved(old) && old.value !== fresh.defaultValue) old.value = fresh.defaultValue;
      old.defaultValue = fresh.defaultValue;
    }
    return !old.dataset?.drawn || old.dataset.drawn !== fresh.dataset.drawn;
  },
  beforeAttributeUpdated(name, element, change) {
    if (["open", "aria-invalid"].includes(name)) return change !== "remove";
    return name !== "selected" && !(name === "value" && element.matches(TYPED_IN));
  },
};

async function refresh() {
  const own = (turn += 1);
  const html = await fetch(`${address}?plan`).then((response) => response.text(), () => null);
  if (html === null || own !== turn || isSending) return;
  const page = parse(html);
  if (!page.getElementById("board")) return say([page.querySelector("main").textContent]);
  const focused = document.activeElement;
  Idiomorph.morph(document.querySelector("main"), page.querySelector("main"), { callbacks: LEAVING_ALONE });
  filter();
  if (document.activeElement !== focused && focused.id) document.getElementById(focused.id)?.focus({ preventScroll: true });
}

async function poll() {
  for (;;) {
    const reply = await fetch(`${address}/progress`).then((response) => response.json()).catch(() => null);
    const progress = document.querySelector("#drafting p");
    if (reply?.state && progress) progress.textContent = reply.state;
    if (reply && reply.stamp !== form.dataset.stamp && !isSending) await refresh();
    // While a draft is being made, the server holds the question until there is news.
    await pause(reply?.state ? 20 : POLL_MS);
  }
}

const textOf = (input) => (input.type === "checkbox" ? (input.checked ? "on" : "") : input.value);
const isUnsaved = (input) => input.type !== "checkbox" && input.value !== input.defaultValue;
const pairsOf = (input) => [["only", input.name], [input.name, textOf(input)]];

async function openLift(handle) {
  const page = parse(await (await fetch(`${address}/lifts/${handle}`)).text());
  const about = page.getElementById("about");
  if (!about) return say([page.querySelector("main").textContent]);
  dialog.replaceChildren(about);
  dialog.showModal();
}

async function sendExport(files) {
  const body = new FormData();
  body.append("partial", "");
  [...files].forEach((file) => body.append("file", file));
  const bytes = [...files].reduce((sum, file) => sum + file.size, 0);
  if (bytes > Number(document.getElementById("export").dataset.largest)) return say([messages.dataset.tooLarge]);
  const reply = await post(`${address}/list`, body).catch(() => ({ errors: [messages.dataset.notSent] }));
  if (reply.questions) return location.assign(reply.questions);
  say(reply.errors, reply.notices);
  await refresh();
  if (!reply.errors.length) showDraft();
}

function showDraft() {
  document.getElementById("pending").scrollIntoView();
}

form.addEventListener("change", ({ target }) => {
  if (target.matches("[data-saves]")) send(pairsOf(target));
  if (target.type === "file" && target.files.length) sendExport(target.files).then(() => (target.value = ""));
});

form.addEventListener("submit", (event) => {
  event.preventDefault();
  const action = event.submitter.value;
  // Enter in a field that saves itself has done all that it should.
  if (event.submitter.id === "save" && document.activeElement.matches("[data-saves]")) return;
  const unsaved = [...form.querySelectorAll("[data-saves]")].filter(isUnsaved);
  const grouped = form.querySelectorAll("#reports [name]:not(button, [data-saves], [type=file])");
  const isForAll = ["save", "replan", "longer"].includes(action);
  const fields = isForAll ? [...unsaved.flatMap(pairsOf), ...[...grouped].map((input) => [input.name, input.value])] : [];
  send([["do", action], ...fields]);
  if (action === "replan") showDraft();
});

dialog.addEventListener("submit", (event) => {
  event.preventDefault();
  send([...new FormData(event.target, event.submitter)]);
  dialog.close();
});

addEventListener("click", (event) => {
  const { target } = event;
  if (event.detail > 1 && target.closest("button, [type=checkbox]")) {
    event.preventDefault(); // a double click is one click
  } else if (target.id === "use-clock") {
    field("now").value = new Date().toTimeString().slice(0, 5);
    send(pairsOf(field("now")));
  } else if (target.matches("[data-opens], [data-closes]")) {
    event.preventDefault();
    if (target.dataset.opens) openLift(target.dataset.opens);
    else dialog.close();
  } else if (target.closest("#messages")) {
    say([]);
  }
});

addEventListener("keydown", (event) => {
  if (!event.target.dataset.load || !["Enter", " "].includes(event.key)) return;
  event.preventDefault();
  openLift(event.target.dataset.load);
});

addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  sendExport(event.dataTransfer.files);
});
// Leaving the page sends what is still being typed.
addEventListener("pagehide", () => document.activeElement.blur());

drag("[data-load]", "[data-wagon]", {
  onTap: (load) => openLift(load.dataset.load),
  onDrop(load, wagon, { clientX, clientY }) {
    const feet = new DOMPoint(clientX, clientY).matrixTransform(wagon.querySelector("svg").getScreenCTM().inverse());
    const tier = feet.y < Number(wagon.dataset.top) ? 2 : 1;
    send([["do", `place ${load.dataset.load}`], ["site", `${wagon.dataset.wagon} ${feet.x.toFixed(1)} ${tier}`]]);
  },
});
drag("[data-lift]", "[data-step]", {
  scrolls: ".scrolls",
  onTap: (grip) => openLift(grip.dataset.lift),
  onDrop(grip, row) {
    if (!row.contains(grip)) send([["do", `step ${grip.dataset.lift}`], ["step", row.dataset.step], ["crane", row.dataset.crane]]);
  },
});

// The list opens a little above the next lift.
const next = document.querySelector("#ticks [data-step]");
next?.closest(".scrolls").scrollTo(0, next.offsetTop - 3 * next.offsetHeight);
if (outbox.length) deliver();
poll();
