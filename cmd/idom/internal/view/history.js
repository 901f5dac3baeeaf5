// The user's text reaches the document through textContent only. The one piece
// of markup is the SVG, which Graphviz has escaped.

/**
 * These mirror the types of history.go and difference.go.
 * @typedef {{text: string, block: number, kind?: string, change?: string, old?: string}} Line
 * @typedef {{block: number, name: string, old: string, new: string}} IdomChange
 * @typedef {{pass: string, lines: Line[], idoms: IdomChange[], graph: number, tree: number}} Stage
 * @typedef {{width: number, height: number, markup: string, omitted?: string}} Inset
 * @typedef {{name: string, stages: Stage[], insets: Inset[]}} Life
 */

/** A value or a block as an operand. A name such as %<add.7> is of something that a pass has made. */
const operand = /(%(?:"[^"]*"|<[^>]*>|[-\w.$]+))/;
/** Below this scale the name of a block cannot be read. */
const legibleScale = 0.5;

const chooser = /** @type {HTMLSelectElement} */ (byId("function"));
const panes = /** @type {const} */ (["graph", "tree"]).map((name) => ({
  name, scene: byId(`${name}-scene`), camera: new Camera(byId(name), byId(`${name}-scene`)), /** @type {Inset | undefined} */ shown: undefined,
}));

/** @type {Life} */
let life;
let functionIndex = -1;
let stageIndex = 0;
/** The value and the block that the user has chosen. They stay chosen from pass to pass. */
let followed = "";
let selected = -1;

/**
 * Shows the function and the stage that the address names.
 * @returns {void}
 */
function show() {
  const [named, stageNamed] = location.hash.slice(1).split(".").map(Number);
  const index = named in chooser.options ? named : 0;
  if (index !== functionIndex) openFunction(index);
  stageIndex = stageNamed in life.stages ? stageNamed : 0;
  const stage = life.stages[stageIndex];
  document.querySelector("[aria-current]")?.removeAttribute("aria-current");
  byId("stages").children[stageIndex].setAttribute("aria-current", "true");
  byId("stages").children[stageIndex].scrollIntoView({ block: "nearest" });
  showText(stage);
  showChanges(stage);
  showPictures(stage);
  follow(followed);
  select(selected);
  const start = byId("text").querySelector(".followed") ?? byId("text").querySelector(".selected") ?? changedRows()[0];
  start?.scrollIntoView({ block: "center" });
}

/**
 * @param {number} index
 * @returns {void}
 */
function openFunction(index) {
  life = JSON.parse(byId(`history${index}`).textContent ?? "");
  [functionIndex, chooser.selectedIndex, followed, selected, document.title] = [index, index, "", -1, life.name];
  byId("stages").replaceChildren(...life.stages.map((stage, i) => {
    const link = Object.assign(make("a", ""), { href: `#${index}.${i}`, title: stage.pass });
    link.append(make("span", stage.pass));
    for (const [sign, ...changes] of [["+", "added"], ["−", "removed"], ["~", "changed", "moved"]]) {
      const n = stage.lines.filter((line) => changes.includes(line.change ?? "")).length;
      if (n > 0) link.append(make("small", sign + n, changes[0]));
    }
    return link;
  }));
}

/**
 * @param {Stage} stage
 * @returns {void}
 */
function showText(stage) {
  const rows = document.createDocumentFragment();
  for (const { text, block, kind, change, old } of stage.lines) {
    for (const [words, role] of old ? [[old, "old"], [text, change]] : [[text, change]]) {
      const row = rows.appendChild(make("div", "", [kind, role].join(" ").trim()));
      row.dataset.block = String(block);
      // split keeps what the pattern's group matches, at the odd places.
      row.append(...(words ?? "").split(operand).map((part, i) => (i % 2 && kind !== "label" ? make("span", part) : part)));
    }
  }
  byId("text").replaceChildren(rows);
}

/**
 * Lists the idoms and the phis that the pass changed.
 * @param {Stage} stage
 * @returns {void}
 */
function showChanges(stage) {
  /** @type {(id: string, noun: string, items: [string, number][]) => void} */
  const list = (id, noun, items) => {
    byId(`${id}-title`).textContent = `${count(items.length, noun)} changed`;
    byId(id).replaceChildren();
    for (const [text, block] of items) {
      byId(id).appendChild(Object.assign(make("button", text), { title: text })).addEventListener("click", () => goTo(block));
    }
  };
  const signs = { added: "+", removed: "−", changed: "~", moved: "↷" };
  const phis = stage.lines.filter((line) => line.kind === "phi" && line.change);
  list("idoms", "idom", stage.idoms.map((c) => [`${c.name}: ${c.old || "unreachable"} → ${c.new || "unreachable"}`, c.block]));
  list("phis", "phi", phis.map((line) => [`${signs[/** @type {keyof signs} */ (line.change)]} ${line.text}`, line.block]));
}

/**
 * @param {Stage} stage
 * @returns {void}
 */
function showPictures(stage) {
  /** @type {Map<number, string>} */
  const roles = new Map();
  for (const { block, change } of stage.lines) if (change) roles.set(block, "edited");
  for (const { block } of stage.idoms) roles.set(block, "adopted");
  for (const { block, change, kind } of stage.lines) if (kind === "label" && change === "added") roles.set(block, "added");
  for (const pane of panes) {
    const inset = life.insets[stage[pane.name]];
    byId(`${pane.name}-omitted`).hidden = !inset.omitted;
    byId(`${pane.name}-omitted`).textContent = `Not drawn: ${inset.omitted}.`;
    pane.scene.innerHTML = inset.markup;
    for (const node of pane.scene.querySelectorAll(".node")) node.classList.add(roles.get(Number(node.id.slice(1))) ?? "node");
    if (inset === pane.shown) continue; // the same layout stays where the user has put it
    pane.shown = inset;
    pane.camera.fit(inset);
    const start = pane.scene.querySelector(`#b${selected}`) ?? pane.scene.querySelector(".adopted, .added, .edited") ?? pane.scene.querySelector("#b0");
    if (start && pane.camera.scale < legibleScale) pane.camera.visit(start);
  }
}

/**
 * Lights up a value, and in the list the passes that changed a line with it.
 * @param {string} value
 * @returns {void}
 */
function follow(value) {
  followed = value;
  for (const span of byId("text").querySelectorAll("span")) span.classList.toggle("followed", span.textContent === value);
  /** @type {(line: Line) => boolean} */
  const touches = (line) => Boolean(value && line.change) && `${line.text} ${line.old}`.split(operand).includes(value);
  life.stages.forEach((stage, i) => byId("stages").children[i].classList.toggle("touches", stage.lines.some(touches)));
}

/**
 * @param {number} block
 * @returns {void}
 */
function select(block) {
  selected = block;
  for (const part of document.querySelectorAll("#text .selected, .node.selected")) part.classList.remove("selected");
  for (const part of document.querySelectorAll(`#text [data-block="${block}"], .node[id="b${block}"]`)) part.classList.add("selected");
}

/**
 * Chooses a block, and brings it into view in the panes other than the one that was clicked.
 * @param {number} block
 * @param {string} [clicked]
 * @returns {void}
 */
function goTo(block, clicked) {
  select(block);
  if (clicked !== "text") byId("text").querySelector(".selected")?.scrollIntoView({ block: "center" });
  for (const { name, scene, camera } of panes) {
    const node = scene.querySelector(".selected");
    if (node && name !== clicked) camera.visit(node);
  }
}

/** @returns {Element[]} */
function changedRows() {
  return [...byId("text").querySelectorAll(".added, .removed, .changed, .moved")].filter((row) => row.checkVisibility());
}

/**
 * Scrolls to the first change that is below the window, or else back to the first of all.
 * @returns {void}
 */
function nextChange() {
  const rows = changedRows();
  const { bottom } = byId("text").getBoundingClientRect();
  (rows.find((row) => row.getBoundingClientRect().top >= bottom) ?? rows[0])?.scrollIntoView({ block: "center" });
}

/** @type {(by: number) => void} */
const step = (by) => {
  if (stageIndex + by in life.stages) location.hash = `${functionIndex}.${stageIndex + by}`;
};

/** @type {Record<string, () => void>} */
const shortcuts = {
  ArrowDown: () => step(1),
  ArrowUp: () => step(-1),
  n: nextChange,
  "0": () => panes.forEach(({ camera, shown }) => shown && camera.fit(shown)),
  Escape: () => {
    follow("");
    select(-1);
  },
};

addEventListener("keydown", (event) => {
  if (event.target === chooser || event.ctrlKey || event.metaKey || !(event.key in shortcuts)) return;
  event.preventDefault();
  shortcuts[event.key]();
});
addEventListener("hashchange", show);
chooser.addEventListener("change", () => (location.hash = `${chooser.selectedIndex}.0`));
byId("next-change").addEventListener("click", nextChange);
byId("show-old").addEventListener("change", ({ target }) => byId("text").classList.toggle("only-new", !(/** @type {HTMLInputElement} */ (target).checked)));
byId("text").addEventListener("click", (event) => {
  const target = /** @type {HTMLElement} */ (event.target);
  if (target.tagName === "SPAN") follow(target.textContent === followed ? "" : target.textContent ?? "");
  else if (target.dataset.block && getSelection()?.isCollapsed) goTo(Number(target.dataset.block), "text");
});
for (const { name, camera } of panes) {
  byId(name).addEventListener("click", ({ target }) => {
    const node = /** @type {Element} */ (target).closest(".node");
    if (node && !camera.dragged) goTo(Number(node.id.slice(1)), name);
  });
}

chooser.append(...JSON.parse(byId("titles").textContent ?? "").map((/** @type {string} */ title) => make("option", title)));
show();
