// Reads the report of a fit on a narrow screen, and leaves what it found in the title.
addEventListener("load", async () => {
  const ids = () => [...document.querySelectorAll("figure")].map(figure => figure.dataset.id);
  const found = { first: document.querySelector("main > *").className, shown: ids().slice(0, 6) };
  const before = ids().length;
  document.querySelectorAll(".fold").forEach(fold => { fold.open = true; });
  await new Promise(done => setTimeout(done, 100));
  found.folded = ids().slice(before);
  found.cut = [...document.querySelectorAll(".scroll")].filter(box => box.scrollWidth > box.clientWidth).length;
  document.title = Object.entries(found).map(([key, value]) => key + "=" + value).join(" ");
});
