// @ts-check
// Wires the page's controls to its charts, and says when the server is out of reach.
import { drawCharts, followControls } from "./charts.js";

/** @param {boolean} offline */
function showOffline(offline) {
  document.getElementById("offline")?.toggleAttribute("hidden", !offline);
}

document.addEventListener("htmx:after:swap", () => {
  showOffline(false);
  drawCharts(false);
});
document.addEventListener("htmx:error", (event) => {
  // fetch fails with a TypeError only when there is no answer at all.
  if (event instanceof CustomEvent && event.detail.error instanceof TypeError) showOffline(true);
});
document.addEventListener("input", followControls);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => drawCharts(true));

drawCharts(false);
document.querySelector("main [aria-invalid='true']")?.scrollIntoView({ block: "center" });
