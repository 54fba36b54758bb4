// A crane's screen. Each tap is kept on the tablet until the server has it.
import { ask, follow, pause } from "./news.js";

const SETTLE_MS = 700;
const address = location.pathname;
const screen = document.getElementById("cab");
const part = (id) => document.getElementById(id);
const taps = JSON.parse(localStorage.getItem(address) ?? "[]");
let shownAt = 0;
let isSending = false;

function keep() {
  localStorage.setItem(address, JSON.stringify(taps));
  part("kept").hidden = !taps.length || part("lost").hidden;
  part("lift").inert = taps.some((tap) => tap.given === part("lift").dataset.given);
}

async function deliver() {
  keep();
  if (isSending) return;
  isSending = true;
  while (taps.length) {
    const { at, ...tap } = taps[0];
    const body = new URLSearchParams({ ...tap, ago_s: Math.floor((Date.now() - at) / 1000) });
    const reply = await ask(address, { method: "POST", body }).then((response) => response.json()).catch(() => null);
    if (reply) {
      taps.shift();
      Object.assign(part("refused"), { textContent: reply.error, hidden: !reply.error });
    } else {
      part("lost").hidden = false;
    }
    keep();
    if (!reply) await pause(500);
  }
  isSending = false;
}

screen.addEventListener("submit", (event) => {
  event.preventDefault();
  if (Date.now() - shownAt < SETTLE_MS) return; // the second half of a double tap is not for the next lift
  const form = event.target;
  const place = form.elements.place;
  const action = place && document.activeElement === place ? "elsewhere" : event.submitter.value;
  taps.push({ do: action, given: form.dataset.given, place: place?.value ?? "", at: Date.now() });
  deliver();
});

follow(address, screen, (fresh) => {
  const lift = fresh.querySelector("#lift");
  if (lift.dataset.shows !== part("lift").dataset.shows) {
    part("lift").replaceWith(lift);
    shownAt = Date.now();
  }
  part("ahead").replaceWith(fresh.querySelector("#ahead"));
  keep();
});
deliver();
