// Uses the page as a person would, and leaves what it saw in the element #seen.
const seen = {};
const get = (id) => document.getElementById(id);
const all = (selector) => [...document.querySelectorAll(selector)];
const nameOf = (node) => node.querySelector("text").textContent;
const names = (selector) => all(selector).map(nameOf).sort().join(" ");
const nodeNamed = (name) => all(".node").find((node) => nameOf(node) === name);

function middleOf(element) {
  const box = element.getBoundingClientRect();
  return { clientX: box.x + box.width / 2, clientY: box.y + box.height / 2, bubbles: true, isPrimary: true };
}

// Presses whatever is on top at the middle of an element, moves right and lets go.
function press(element, distance = 0) {
  const from = middleOf(element);
  const to = { ...from, clientX: from.clientX + distance };
  const target = document.elementFromPoint(from.clientX, from.clientY);
  target.dispatchEvent(new PointerEvent("pointerdown", from));
  for (const type of ["pointermove", "pointerup", "click"]) target.dispatchEvent(new PointerEvent(type, to));
}

function type(id, text, event) {
  get(id).value = text;
  get(id).dispatchEvent(new Event(event));
}

function open(link) {
  link.click();
  dispatchEvent(new HashChangeEvent("hashchange")); // the real one comes after the dump
}

const lit = () => ["selected", "dominator", "frontier", "in-loop"].map((role) => names(`.node.${role}`)).join(" | ");
const fillOf = (name) => getComputedStyle(nodeNamed(name).firstElementChild).fill;

for (const name of ["then", "latch", "end", "dead"]) {
  press(nodeNamed(name));
  seen[`click ${name}`] = lit();
}
press(nodeNamed("then"));
seen.colours = String(new Set(["then", "entry", "join", "else", "end"].map(fillOf)).size);
all("#frontier button")[0].click();
seen["follow frontier"] = names(".node.selected");
type("find-block", "inner", "change");
seen["go to block"] = names(".node.selected");
dispatchEvent(new KeyboardEvent("keydown", { key: "Escape" }));
seen.escape = lit();

get("fit").click();
const entry = nodeNamed("entry");
const start = middleOf(entry).clientX;
press(entry, 40);
seen.drag = `${Math.round(middleOf(entry).clientX - start)} ${lit()}`;
const width = entry.getBoundingClientRect().width;
entry.dispatchEvent(new WheelEvent("wheel", { ...middleOf(entry), deltaY: -200 }));
seen["wheel enlarges"] = String(entry.getBoundingClientRect().width > 1.2 * width);

const [, omitted, ...awkward] = all("#functions a");
seen["left out"] = `${get("left-out").checkVisibility()} ${get("left-out").textContent}`;
open(omitted);
seen.omitted = `${all(".node").length} ${get("omitted").textContent}`;
awkward.forEach((link, i) => {
  open(link);
  press(get("b0"));
  const places = [link.firstChild, get("name"), get("block-name"), get("code"), ...get("b0").querySelectorAll("text")];
  seen[`text ${i}`] = places.map((place) => place.textContent).join("\n");
});

type("search", "QUOTED", "input");
seen.search = all("#functions a").filter((link) => link.checkVisibility()).map((link) => link.title).join();

document.body.innerHTML = `<pre id="seen">${encodeURIComponent(JSON.stringify(seen))}</pre>`;
