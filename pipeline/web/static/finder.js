// Hides the rows of a list of lifts that do not match what is typed or chosen.
const plain = (text) => text.toLowerCase().replace(/[\s-]/g, "");

export function filter() {
  const finder = document.getElementById("finder");
  if (!finder) return;
  const typed = plain(finder.querySelector("input").value);
  const chosen = [...finder.querySelectorAll("select")].filter((select) => select.value);
  for (const row of document.querySelectorAll(`#${finder.dataset.filters} tbody tr`)) {
    const isChosen = chosen.every((select) => row.dataset[select.dataset.key] === select.value);
    row.hidden = !(isChosen && plain(row.textContent).includes(typed));
  }
}

addEventListener("input", ({ target }) => target.closest("#finder") && filter());
addEventListener("keydown", (event) => event.key === "Enter" && event.target.id === "find" && event.preventDefault());
