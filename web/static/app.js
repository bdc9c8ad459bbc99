// @ts-check
// Wires the page's controls to its charts.
import { darkTheme, drawCharts, followControls, selectPoint } from "./charts.js";
import "./focus.js";
import "./trouble.js";

/**
 * The folds that were open when the server last sent part of the page again.
 * @type {string[]}
 */
let unfolded = [];

/**
 * Closes each open menu that does not hold the target.
 * @param {EventTarget | null} target
 */
function closeMenus(target) {
  for (const menu of document.querySelectorAll(".menu[open]")) {
    if (target instanceof Node && menu.contains(target)) continue;
    if (menu.contains(document.activeElement)) menu.querySelector("summary")?.focus();
    menu.removeAttribute("open");
  }
}

/**
 * Empties the file input that one replaces, and drops the files of a folder that are never read.
 * @param {EventTarget | null} input
 */
function tidyUploads(input) {
  if (!(input instanceof HTMLInputElement) || !input.files?.length) return;

  const replaced = document.getElementById(input.dataset.replaces ?? "");
  if (replaced instanceof HTMLInputElement) replaced.value = "";

  if (!input.dataset.skips) return;

  const skips = new RegExp(input.dataset.skips);
  const kept = new DataTransfer();
  for (const file of input.files) {
    if (!skips.test(file.webkitRelativePath)) kept.items.add(file);
  }
  if (kept.files.length < input.files.length) input.files = kept.files;
}

document.addEventListener("click", (event) => {
  if (!(event.target instanceof Element)) return;
  closeMenus(event.target.closest(".menu a") ? null : event.target);
  const question = event.target.closest("[data-confirm]")?.getAttribute("data-confirm");
  if (question && !confirm(question)) event.preventDefault();
  const point = event.target.closest("[data-point]")?.getAttribute("data-point");
  if (point && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    selectPoint(Number(point));
  }
});
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") closeMenus(null);
  // Enter presses a form's first button, unless the field names another.
  if (event.key === "Enter" && event.target instanceof HTMLElement && event.target.dataset.submits) {
    event.preventDefault();
    document.getElementById(event.target.dataset.submits)?.click();
  }
});
document.addEventListener("focusin", (event) => closeMenus(event.target));
document.addEventListener("htmx:before:swap", () => {
  unfolded = [...document.querySelectorAll("details[open][id]")].map((fold) => fold.id);
});
document.addEventListener("htmx:after:swap", () => {
  for (const id of unfolded) document.getElementById(id)?.setAttribute("open", "");
  drawCharts(false);
});
document.addEventListener("input", (event) => {
  // Once it is moved, the slider stands on a point again.
  if (event.target instanceof HTMLElement) delete event.target.dataset.exact;
  followControls();
});
// In the capture phase, so that it comes before the request that the change sends.
document.addEventListener("change", (event) => tidyUploads(event.target), true);
darkTheme.addEventListener("change", () => drawCharts(true));

drawCharts(false);
document.querySelector("main [aria-invalid='true']")?.scrollIntoView({ block: "center" });
