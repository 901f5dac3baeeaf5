// The user's text reaches the document through textContent only. The one piece
// of markup is the SVG, which Graphviz has escaped.

/**
 * These mirror the types of html.go, picture.go and style.go.
 * @typedef {{name: string, fullName: string, symbol: string, position: string, title: string, size: number, irreducible: boolean, omitted?: string}} Listing
 * @typedef {{id: number, name: string, position?: string, code?: string[], idom: number, frontier?: number[], loop: number}} Block
 * @typedef {{parent: number, natural: boolean}} Loop
 * @typedef {{meaning: string, color: string, fill?: string, sample?: string}} Style
 * @typedef {{width: number, height: number, markup: string, blocks: Block[], loops?: Loop[], legend: Style[]}} Figure
 */

/** No block or loop, and the id of the virtual block. */
const none = -1;
/** Below this scale the text of a block cannot be read. */
const legibleScale = 0.55;
/** @type {Figure} */
const emptyFigure = { width: 1, height: 1, markup: "", blocks: [], legend: [] };

/** @type {(block: Block) => HTMLElement} */
const nodeOf = (block) => byId(`b${block.id}`);

/** @type {Listing[]} */
const listings = JSON.parse(byId("listings").textContent ?? "");
const search = /** @type {HTMLInputElement} */ (byId("search"));
const findBlock = /** @type {HTMLInputElement} */ (byId("find-block"));
const scene = byId("scene");
const camera = new Camera(byId("canvas"), scene);
const links = listings.map(makeLink);

let figure = emptyFigure;
/** @type {Map<number, Block>} */
let blocks = new Map();

/**
 * @param {Listing} listing
 * @param {number} index
 * @returns {HTMLAnchorElement}
 */
function makeLink(listing, index) {
  const link = Object.assign(document.createElement("a"), { href: `#${index}`, title: listing.fullName });
  link.classList.toggle("irreducible", listing.irreducible);
  link.classList.toggle("omitted", Boolean(listing.omitted));
  link.appendChild(make("span", "")).append(make("bdi", listing.name));
  link.append(make("small", String(listing.size)));
  return link;
}

/** @returns {void} */
function filterFunctions() {
  const words = search.value.toLowerCase().split(/\s+/);
  listings.forEach(({ name, fullName, symbol }, i) => {
    links[i].hidden = !words.every((word) => `${name} ${fullName} ${symbol}`.toLowerCase().includes(word));
  });
  const shown = links.filter((link) => !link.hidden).length;
  byId("count").textContent = (shown < links.length ? `${shown} of ` : "") + count(links.length, "function");
}

/**
 * Shows the function that the address names, or else the first that was drawn.
 * @returns {void}
 */
function showFunction() {
  const named = Number.parseInt(location.hash.slice(1));
  const index = named in listings ? named : Math.max(0, listings.findIndex((listing) => !listing.omitted));
  const { name, fullName, position, title, size, irreducible, omitted } = listings[index];
  document.querySelector("[aria-current]")?.removeAttribute("aria-current");
  links[index].setAttribute("aria-current", "true");
  links[index].scrollIntoView({ block: "nearest" });
  document.title = byId("name").textContent = name;
  byId("name").title = fullName;
  byId("about").textContent = [title, count(size, "block"), irreducible && "irreducible", position, fullName !== name && fullName].filter(Boolean).join(" · ");
  byId("omitted").hidden = !omitted;
  byId("omitted").textContent = `Not drawn: ${omitted}.`;

  figure = omitted ? emptyFigure : JSON.parse(byId(`figure${index}`).textContent ?? "");
  blocks = new Map(figure.blocks.filter(({ id }) => id !== none).map((block) => [block.id, block]));
  scene.innerHTML = figure.markup;
  byId("legend").replaceChildren(...figure.legend.map(makeLegendEntry));
  byId("block-names").replaceChildren(...[...blocks.values()].map((block) => make("option", block.name)));
  select(undefined);
  camera.fit(figure);
  if (camera.scale < legibleScale) showBeginning();
}

/**
 * Opens a large picture at its entry, large enough to read.
 * @returns {void}
 */
function showBeginning() {
  const [first] = blocks.values();
  camera.visit(nodeOf(first));
  const { clientWidth, clientHeight } = byId("canvas");
  const leftMargin = Math.max(0, (clientWidth - figure.width * camera.scale) / 2);
  const topMargin = Math.max(0, (clientHeight - figure.height * camera.scale) / 2);
  camera.place(Math.min(camera.x, leftMargin), Math.min(camera.y, topMargin), camera.scale);
}

/**
 * @param {Style} style
 * @returns {HTMLElement}
 */
function makeLegendEntry({ meaning, color, fill, sample }) {
  const entry = make("span", meaning);
  const key = make("b", sample ?? "");
  Object.assign(key.style, { color, background: fill ?? "" });
  entry.prepend(key);
  return entry;
}

/**
 * @param {Block} block
 * @returns {Block[]} its strict dominators, nearest first
 */
function dominatorsOf(block) {
  const chain = [];
  for (let idom = blocks.get(block.idom); idom; idom = blocks.get(idom.idom)) chain.push(idom);
  return chain;
}

/**
 * @param {number} loop
 * @returns {Block[]} its blocks, with those of the loops inside it
 */
function membersOf(loop) {
  if (loop === none) return [];
  const inside = new Set([loop]);
  // A loop comes after its parent, so one pass is enough.
  figure.loops?.forEach(({ parent }, i) => inside.has(parent) && inside.add(i));
  return [...blocks.values()].filter((block) => inside.has(block.loop));
}

/**
 * Lights up a block and its relatives, or with undefined, nothing.
 * @param {Block | undefined} block
 * @returns {void}
 */
function select(block) {
  const roles = ["selected", "dominator", "frontier", "in-loop", "incident"];
  for (const part of scene.querySelectorAll(".node, .edge, .cluster")) part.classList.remove(...roles);
  scene.classList.toggle("has-selection", Boolean(block));
  byId("hint").hidden = Boolean(block);
  byId("details").hidden = !block;
  if (!block) return;

  const node = nodeOf(block);
  node.classList.add("selected");
  for (const edge of scene.querySelectorAll(`.edge[id^="${node.id}_"], .edge[id$="_${node.id}"]`)) edge.classList.add("incident");
  document.getElementById(`loop${block.loop}`)?.classList.add("in-loop");
  light(dominatorsOf(block), "dominator", byId("dominators"));
  light((block.frontier ?? []).flatMap((id) => blocks.get(id) ?? []), "frontier", byId("frontier"));
  light(membersOf(block.loop), "in-loop", byId("members"));
  byId("loop-title").textContent = figure.loops?.[block.loop]?.natural === false ? "Innermost loop (irreducible)" : "Innermost loop";
  byId("block-name").textContent = block.name;
  byId("block-position").textContent = block.position ?? "";
  byId("code").textContent = (block.code ?? []).join("\n");
}

/**
 * Gives blocks a role in the picture, and lists them as buttons.
 * @param {Block[]} group
 * @param {string} role
 * @param {HTMLElement} list
 * @returns {void}
 */
function light(group, role, list) {
  list.replaceChildren();
  for (const block of group) {
    nodeOf(block).classList.add(role);
    list.appendChild(make("button", block.name)).addEventListener("click", () => goTo(block));
  }
}

/**
 * @param {Block | undefined} block
 * @returns {void}
 */
function goTo(block) {
  select(block);
  if (block) camera.visit(nodeOf(block));
}

/** @type {Record<string, () => void>} */
const shortcuts = {
  "/": () => search.select(),
  "+": () => camera.zoom(1.4),
  "=": () => camera.zoom(1.4),
  "-": () => camera.zoom(1 / 1.4),
  "0": () => camera.fit(figure),
  Escape: () => select(undefined),
};

addEventListener("keydown", (event) => {
  if (event.target instanceof HTMLInputElement || event.ctrlKey || event.metaKey || !(event.key in shortcuts)) return;
  event.preventDefault();
  shortcuts[event.key]();
});
addEventListener("hashchange", showFunction);
byId("zoom-in").addEventListener("click", shortcuts["+"]);
byId("zoom-out").addEventListener("click", shortcuts["-"]);
byId("fit").addEventListener("click", shortcuts["0"]);
byId("canvas").addEventListener("click", ({ target }) => {
  const node = /** @type {Element} */ (target).closest(".node");
  if (!camera.dragged) select(node ? blocks.get(Number(node.id.slice(1))) : undefined);
});
search.addEventListener("input", filterFunctions);
search.addEventListener("keydown", ({ key }) => key === "Enter" && links.find((link) => !link.hidden)?.click());
findBlock.addEventListener("change", () => goTo([...blocks.values()].find(({ name }) => name === findBlock.value)));

const leftOut = listings.filter((listing) => listing.omitted).length;
byId("left-out").hidden = leftOut === 0;
byId("left-out").textContent = `${count(leftOut, "function")} not drawn, struck through below. Choose one to see why.`;
byId("functions").append(...links);
filterFunctions();
showFunction();
