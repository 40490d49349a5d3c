// Sorts the tables, fits them to narrow screens, and shows the figures of the chosen case.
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
    const number = value => value === "inf" ? Number.MAX_VALUE : Number(value);
    table.tBodies[0].append(...[...table.tBodies[0].rows].sort((first, second) => {
      const [a, b] = [text(first), text(second)];
      if (a === "" || b === "") return (a === "") - (b === "");
      return sign * (number(a) - number(b) || a.localeCompare(b));
    }));
  }));
}

// On a phone, each line of a table that is too wide becomes a card, with the heading above each value.
function fitTables() {
  document.querySelectorAll("table.sheet").forEach(table => {
    table.classList.remove("cards");
    if (innerWidth > 600 || table.offsetWidth <= table.parentElement.clientWidth) return;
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
  const keys = Object.keys(data.cases[0].swept);
  const selects = keys.map(key => {
    const select = element("select", "", "");
    for (const value of new Set(data.cases.map(c => c.swept[key]))) select.add(new Option(value, value));
    select.value = data.cases[data.first].swept[key];
    form.appendChild(element("label", "", key)).append(select);
    return select;
  });
  const chosen = () => data.cases.findIndex(c => keys.every((key, k) => c.swept[key] === selects[k].value));
  const filter = () => {
    const [index, all] = [chosen(), document.getElementById("all").checked];
    document.querySelectorAll("#cases tbody tr").forEach(row => { row.hidden = !all && Number(row.dataset.case) !== index; });
  };
  form.addEventListener("change", async event => {
    filter();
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
