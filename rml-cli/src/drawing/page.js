"use strict";
const LISTED = 200;
const [view, picture] = ["main", "svg"].map(name => document.querySelector(name));
const byId = id => document.getElementById(id);
const size = picture.viewBox.baseVal;

const nodes = [...picture.querySelectorAll(".node")].map((shape, number) => ({
  shape,
  number,
  text: shape.querySelector("title").textContent,
  heading: shape.querySelector(".heading").textContent,
  kind: shape.getAttribute("class").replace("node", ""),
  leaving: [],
  arriving: [],
}));
for (const shape of picture.querySelectorAll(".edge")) {
  const rules = shape.querySelector("title").textContent.replaceAll("\n", " or ");
  const edge = { shape, rules, from: nodes[shape.dataset.from], to: nodes[shape.dataset.to] };
  edge.from.leaving.push(edge);
  edge.to.arriving.push(edge);
}

// Nodes are numbered breadth first, so the earliest source is on a shortest way.
function wayTo(node) {
  const way = [];
  for (; !node.shape.matches(".start"); node = way.at(-1).from) {
    way.push(node.arriving.reduce((a, b) => (b.from.number < a.from.number ? b : a)));
  }
  return way.reverse();
}

// Terms reach the page only as text nodes.
function element(name, properties, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

function list(title, items, entry, open = true) {
  if (items.length === 0) return "";
  const rows = items.slice(0, LISTED).map(entry).map(([node, text]) => {
    const link = { href: "#" + node.number, className: node.kind, onclick: follow(node) };
    return element("li", {}, element("a", link, element("b", {}, node.heading), text));
  });
  if (items.length > LISTED) rows.push(element("li", {}, `and ${items.length - LISTED} more`));
  const summary = element("summary", {}, `${title} (${items.length})`);
  return element("details", { open }, summary, element("ul", {}, ...rows));
}

const preview = node => [node, node.text.length > 160 ? node.text.slice(0, 160) + "…" : node.text];

function mark(name, items) {
  picture.querySelectorAll("." + name).forEach(shape => shape.classList.remove(name));
  items.forEach(item => item.shape.classList.add(name));
}

function choose(node) {
  const way = wayTo(node);
  mark("chosen", [node]);
  mark("near", node.leaving);
  mark("way", [...way, ...way.map(edge => edge.from)]);
  byId("chosen").replaceChildren(
    element("h2", {}, node.heading),
    element("pre", { className: node.kind }, node.text),
    list("Steps to", node.leaving, edge => [edge.to, "by " + edge.rules]),
    list("Reached from", node.arriving, edge => [edge.from, "by " + edge.rules]),
    list("A shortest way here", way, edge => [edge.from, "then " + edge.rules], false),
  );
}

let scale = 1;
function zoom(wanted, x = view.clientWidth / 2, y = view.offsetTop + view.clientHeight / 2) {
  const before = picture.getBoundingClientRect();
  const [left, top] = [(x - before.left) / scale, (y - before.top) / scale];
  scale = Math.min(3, Math.max(wanted, Math.min(0.5, scaleOfWhole())));
  picture.style.width = size.width * scale + "px";
  picture.style.height = size.height * scale + "px";
  picture.classList.toggle("far", scale < 0.3);
  const after = picture.getBoundingClientRect();
  view.scrollBy(after.left + left * scale - x, after.top + top * scale - y);
}

function scaleOfWhole() {
  return Math.min(1, (view.offsetWidth - 2) / size.width, (view.offsetHeight - 2) / size.height);
}

function reveal(node) {
  choose(node);
  if (scale < 0.6) zoom(1);
  node.shape.scrollIntoView({ block: "center", inline: "center" });
}

function follow(node) {
  return event => {
    event.preventDefault();
    history.pushState(null, "", "#" + node.number);
    reveal(node);
  };
}

let dragged = 0;
view.onpointerdown = () => (dragged = 0);
view.onpointermove = event => {
  if (event.buttons !== 1 || event.pointerType !== "mouse") return;
  dragged += Math.abs(event.movementX) + Math.abs(event.movementY);
  view.scrollBy(-event.movementX, -event.movementY);
};
view.onclick = event => {
  const shape = dragged < 5 && event.target.closest(".node, .edge");
  if (!shape) return;
  const node = nodes[shape.dataset.to ?? shape.id.slice(1)];
  history.pushState(null, "", "#" + node.number);
  (shape === node.shape && scale >= 0.6 ? choose : reveal)(node);
};
view.addEventListener("wheel", event => {
  if (!event.ctrlKey && !event.metaKey) return;
  event.preventDefault();
  zoom(scale * Math.exp(-event.deltaY / 400), event.clientX, event.clientY);
}, { passive: false });
byId("smaller").onclick = () => zoom(scale / 1.4);
byId("larger").onclick = () => zoom(scale * 1.4);
byId("whole").onclick = () => zoom(scaleOfWhole());
byId("actual").onclick = () => zoom(1);
byId("search").oninput = ({ target: { value } }) => {
  const found = value ? nodes.filter(node => node.text.includes(value)) : [];
  mark("found", found);
  const nothing = value ? element("h2", {}, "No term holds that") : "";
  byId("found").replaceChildren(list("Found", found, preview) || nothing);
};
onhashchange = () => reveal(nodes[parseInt(location.hash.slice(1))] ?? nodes[0]);

document.querySelectorAll("[hidden]").forEach(part => (part.hidden = false));
const having = classes => nodes.filter(node => node.shape.matches(classes));
byId("ends").append(
  list("Normal forms", having(".value, .stuck, .normal"), preview),
  list("Not explored", having(".unexplored"), preview, false),
);
// As much as fits while the text stays legible.
const scaleOfWidth = Math.min(1, (view.clientWidth - 20) / size.width);
zoom(scaleOfWhole() >= 0.8 ? scaleOfWhole() : Math.max(0.8, scaleOfWidth));
onhashchange();
