// Keeps the desk and the gate up to date, and leaves alone what is being typed.
import { filter } from "./finder.js";
import { follow } from "./news.js";

const screen = document.getElementById("live");
const isTypedIn = (input) => input === document.activeElement || input.value !== input.defaultValue;

function beforeNodeMorphed(old) {
  if (old.id === "finder") return false;
  return !(old.matches?.("form") && [...old.querySelectorAll("input:not([type=hidden])")].some(isTypedIn));
}

// A form that cannot be sent stays filled in.
addEventListener("submit", (event) => document.getElementById("lost").hidden || event.preventDefault());
history.replaceState(null, "", screen.dataset.address);
follow(screen.dataset.address, screen, (fresh) => {
  Idiomorph.morph(screen, fresh, { callbacks: { beforeNodeMorphed } });
  filter();
});
