// Sorts the tables, fits them to the window, and shows the figures of the chosen case.
const data = JSON.parse(document.getElementById("data").textContent);

function show(parent, figures) {
  parent.querySelectorAll(".chart").forEach(holder => echarts.dispose(holder));
  parent.replaceChildren();
  figures.map(figure => addFigure(parent, figure)).forEach(draw => draw());
}

function sortable(table) {
  const headers = [...table.tHead.rows[0].cells];
  headers.forEach((header, column) => header.addEventListener("click", () => {
    const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    headers.forEach(other => other.removeAttribute("aria-sort"));
    header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const text = row => row.cells[column].querySelector("span").textContent;
    const number = value => value === "inf" ? Number.MAX_VALUE : Number(value.replace(/^<.*/, "0").replace(/%$/, ""));
    table.tBodies[0].append(...[...table.tBodies[0].rows].sort((first, second) => {
      const [a, b] = [text(first), text(second)];
      if (a === "" || b === "") return (a === "") - (b === "");
      return sign * (number(a) - number(b) || a.localeCompare(b));
    }));
  }));
}

// A table that is too wide is set tighter. If that is not enough, each line becomes a card, with the heading above each value.
function fitTables() {
  document.querySelectorAll("table.sheet").forEach(table => {
    const fits = () => table.offsetWidth <= table.parentElement.clientWidth;
    table.classList.remove("cards", "tight");
    if (fits()) return;
    table.classList.toggle("tight", innerWidth > 600);
    if (fits()) return;
    table.classList.remove("tight");
    const headers = [...table.tHead.rows[0].cells].map(header => header.textContent);
    table.querySelectorAll("td").forEach(cell => { cell.dataset.label = headers[cell.cellIndex]; });
    table.classList.add("cards");
  });
}

async function unpack(packed) {
  const bytes = Uint8Array.from(atob(packed), c => c.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).json();
}

function selector(form) {
  const selects = new Map();
  // Each problem has its own swept keys, and keeps the values that it shares with the one before.
  const offer = before => {
    const own = data.cases.filter(c => c.swept.problem === before.problem);
    selects.forEach((select, key) => key === "problem" || (select.parentElement.remove(), selects.delete(key)));
    for (const key of Object.keys(own[0].swept).filter(key => !selects.has(key))) {
      const select = element("select", "", "");
      const values = new Set((key === "problem" ? data.cases : own).map(c => c.swept[key]));
      values.forEach(value => select.add(new Option(value, value)));
      if (values.has(before[key])) select.value = before[key];
      form.appendChild(element("label", "", key)).append(select);
      selects.set(key, select);
    }
  };
  offer(data.cases[data.first].swept);
  const chosen = () => data.cases.findIndex(c => [...selects].every(([key, select]) => c.swept[key] === select.value));
  const filter = () => {
    const [index, all] = [chosen(), document.getElementById("all").checked];
    document.querySelectorAll("#cases tbody tr").forEach(row => { row.hidden = !all && Number(row.dataset.case) !== index; });
  };
  form.addEventListener("change", async event => {
    if (event.target === selects.get("problem")) offer(Object.fromEntries([...selects].map(([key, select]) => [key, select.value])));
    filter();
    fitTables();
    if (event.target.id === "all") return;
    const index = chosen();
    const packed = data.cases[index]?.packed;
    const figures = index === data.first ? data.figures : packed ? await unpack(packed) : [];
    if (index !== chosen()) return;
    show(document.getElementById("figures"), figures);
    if (!figures.length) {
      document.getElementById("figures").append(element("p", "caption", "This page holds no charts of this case. Run it alone, with --set, to see them."));
    }
  });
  filter();
}

document.querySelectorAll("table.sheet").forEach(sortable);
if (document.getElementById("selector")) selector(document.getElementById("selector"));
fitTables();
addEventListener("resize", fitTables);
show(document.getElementById("overview"), data.overview);
show(document.getElementById("figures"), data.figures);
document.querySelectorAll(".fold").forEach((fold, k) => fold.addEventListener("toggle", () => {
  show(fold.querySelector(".charts"), data.folds[k]);
  fitTables();
}, { once: true }));
