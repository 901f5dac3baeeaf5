// Uses the page of passes as a person would, and leaves what it saw in place of the page.

/** @type {(selector: string) => HTMLElement[]} */
const all = (selector) => /** @type {HTMLElement[]} */ ([...document.querySelectorAll(selector)]);
/** @type {(selector: string) => string} */
const texts = (selector) => all(selector).map((element) => element.textContent?.trim()).join(" | ");
/** @type {(selector: string, text: string) => HTMLElement} */
const named = (selector, text) => all(selector).filter((element) => element.textContent?.trim() === text)[0];
/** The browser would report the new address only after this script. */
const settle = () => dispatchEvent(new HashChangeEvent("hashchange"));
const chosen = () => `${texts(".node.selected")} | ${texts("#text .label.selected")}`;

/** @type {Record<string, string>} */
const seen = { functions: texts("option"), passes: texts("#stages span") };
all("#stages a")[1].click();
settle();
seen.idoms = texts("#idoms button");
seen.phis = texts("#phis button");
seen.adopted = texts(".node.adopted");
seen["edge labels"] = texts("#graph .edge text").split(" | ").sort().join(" | ");

const oldRows = () => all("#text :is(.old, .removed)").filter((row) => row.checkVisibility()).length;
const before = oldRows();
all("#show-old")[0].click();
seen["old rows"] = `${before} then ${oldRows()}`;

named("#tree .node", "<a href='x'>").dispatchEvent(new MouseEvent("click", { bubbles: true }));
seen["click a node"] = chosen();
all("#idoms button")[0].click();
seen["click a list"] = chosen();

const followed = () => all("#text .followed").filter((span) => span.checkVisibility()).length;
named("#text span", "%sum").click();
seen.follow = `${followed()} in ${texts("#stages .touches span")}`;
dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowDown" }));
settle();
seen["next pass"] = `${texts("[aria-current] span")}, ${followed()}, ${all(".node.added").length}`;
seen.markup = String(all("#text :is(a, i, b), svg :is(a, i, b), option *").length);

const chooser = /** @type {HTMLSelectElement} */ (all("#function")[0]);
chooser.selectedIndex = 1;
chooser.dispatchEvent(new Event("change"));
settle();
all("#stages a")[1].click();
settle();
seen.other = `${texts("#stages span")}: ${texts("#text .removed")}`;

document.body.innerHTML = `<pre id="seen">${encodeURIComponent(JSON.stringify(seen))}</pre>`;
