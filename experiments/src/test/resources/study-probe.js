// Chooses the second problem in the report of a study, and leaves what it found in the title.
addEventListener("load", () => {
  const select = document.querySelector("select");
  select.selectedIndex = 1;
  select.dispatchEvent(new Event("change", { bubbles: true }));
  const cells = [...document.querySelector("#cases tbody tr:not([hidden])").cells].map(cell => cell.textContent);
  const found = {
    first: document.querySelector("main > *").className,
    cut: [...document.querySelectorAll(".scroll")].filter(box => box.scrollWidth > box.clientWidth).length,
    cards: document.querySelectorAll(".cards").length,
    keys: [...document.querySelectorAll("select")].map(each => each.parentElement.firstChild.textContent),
    shown: [cells[1], cells[3]],
  };
  document.title = Object.entries(found).map(([key, value]) => key + "=" + value).join(" ");
});
