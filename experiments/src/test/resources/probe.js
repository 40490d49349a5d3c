// Uses a report as a reader would, and leaves what it found in the title.
addEventListener("load", async () => {
  const found = {};
  const charts = () => [...document.querySelectorAll("#figures .chart")].map(holder => echarts.getInstanceByDom(holder));
  const drawn = [...document.querySelectorAll("figure")].map(figure => figure.querySelectorAll("svg path").length);
  found.figures = drawn.length;
  found.empty = drawn.filter(paths => paths < 8).length;

  const chart = charts()[0];
  chart.dispatchAction({ type: "showTip", seriesIndex: 1, dataIndex: 20 });
  found.tooltip = chart.getDom().lastChild.textContent.includes("<img src=x");
  const width = () => chart.convertToPixel({ xAxisIndex: 0 }, 2) - chart.convertToPixel({ xAxisIndex: 0 }, 1);
  const before = width();
  const box = chart.getDom().getBoundingClientRect();
  for (const [type, x, y] of [["mousedown", 150, 100], ["mousemove", 200, 150], ["mousemove", 250, 200], ["mouseup", 250, 200]]) {
    chart.getDom().firstChild.dispatchEvent(new MouseEvent(type, { bubbles: true, button: 0, clientX: box.left + x, clientY: box.top + y }));
  }
  found.zoomed = width() > 2 * before;
  const svg = new XMLSerializer().serializeToString(chart.getDom().querySelector("svg"));
  found.svg = !new DOMParser().parseFromString(svg, "image/svg+xml").querySelector("parsererror, img, script");

  const table = document.querySelector("#cases table");
  const header = [...table.tHead.rows[0].cells].find(cell => cell.textContent === "H2 error");
  header.click();
  header.click();
  found.worst = table.tBodies[0].rows[0].cells[header.cellIndex].querySelector("span").textContent;

  const select = document.querySelector("select");
  select.selectedIndex = 1;
  select.dispatchEvent(new Event("change", { bubbles: true }));
  // The browser's clock is virtual, and unpacking takes real time.
  for (let wait = 0; wait < 400 && charts()[0] === chart; wait++) await new Promise(done => setTimeout(() => { for (let k = 0; k < 2e6; k++) found.spin = k; done(); }, 10));
  delete found.spin;
  found.switched = charts().length > 0 && charts()[0] !== chart;
  found.requests = performance.getEntriesByType("resource").filter(entry => !entry.name.startsWith("data:")).length;
  found.injected = document.querySelectorAll("img").length;
  document.title = Object.entries(found).map(([key, value]) => key + "=" + value).join(" ");
});
