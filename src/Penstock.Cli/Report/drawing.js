"use strict";

// Zooms and pans the drawing, fades what a filter leaves out, and on a map places the labels. Null with no drawing.
const drawing = (svg => {
  if (!svg) return null;
  const mostZoom = 64, boldNames = 12, leadingNames = 32, leadingAmounts = 12, mostLabels = 70;
  const all = selector => [...svg.querySelectorAll(selector)];
  const byItem = marks => new Map(marks.map(mark => [mark.dataset.item, mark]));
  const arcs = byItem(all(".arc")), nodes = byItem(all(".node"));
  const names = all(".name"), amounts = all(".amount");
  const isMap = svg.parentElement.classList.contains("map");
  const [left, top, width, height] = svg.getAttribute("viewBox").split(" ").map(Number);
  const view = { x: left, y: top, zoom: 1 };
  const isFaded = mark => mark.classList.contains("faded");
  const pointsIn = text => text.match(/[-\d.]+,[-\d.]+/g).map(pair => pair.split(",").map(Number));

  // On a map the marks keep their size on the screen, so that zooming makes room between them.
  const centres = new Map(), spokes = new Map(), curves = new Map(), sizes = new Map();
  const radius = isMap ? svg.querySelector("circle").r.baseVal.value : 0;
  if (isMap) {
    for (const [item, node] of nodes) {
      centres.set(item, [node.lastElementChild.cx.baseVal.value, node.lastElementChild.cy.baseVal.value]);
      spokes.set(item, []);
    }
    for (const arc of arcs.values()) {
      curves.set(arc, pointsIn(arc.querySelector("path").getAttribute("d")));
      if (arc.classList.contains("idle")) continue;
      const [from, to] = [centres.get(arc.dataset.from), centres.get(arc.dataset.to)];
      const angle = Math.atan2(to[1] - from[1], to[0] - from[0]);
      spokes.get(arc.dataset.from).push([Math.cos(angle), Math.sin(angle)]);
      spokes.get(arc.dataset.to).push([-Math.cos(angle), -Math.sin(angle)]);
    }
    if (names.length > leadingNames) names.slice(0, boldNames).forEach(name => name.classList.add("leading"));
    for (const label of [...names, ...amounts]) sizes.set(label, label.getBBox());
  }

  const between = (a, b, share) => [0, 1].map(axis => a[axis] + (b[axis] - a[axis]) * share);
  function resizeMarks() {
    const shrink = 1 / view.zoom;
    for (const node of nodes.values()) node.lastElementChild.setAttribute("r", radius * shrink);
    for (const [arc, [start, first, second, end]] of curves) {
      const to = centres.get(arc.dataset.to);
      const controls = [first, second].map((point, at) => between(between(start, to, (at + 1) / 3), point, shrink));
      arc.querySelector("path").setAttribute("d", `M${start} C${controls.join(" ")} ${between(to, end, shrink)}`);
      arc.querySelector("polygon")
        ?.setAttribute("transform", `translate(${to}) scale(${shrink}) translate(${-to[0]},${-to[1]})`);
    }
  }

  // Labels come in order of importance, and each takes the first free place. The first few may cover lesser nodes.
  function placeLabels() {
    const onScreen = ([x, y]) => [(x - view.x) * view.zoom, (y - view.y) * view.zoom];
    const boxAt = ([x, y], wide, high) => ({ x: x - wide / 2, y: y - high / 2, wide, high });
    const overlap = (a, b) => a.x < b.x + b.wide && b.x < a.x + a.wide && a.y < b.y + b.high && b.y < a.y + a.high;
    const fits = box => box.x >= 0 && box.y >= 0 && box.x + box.wide <= width && box.y + box.high <= height;
    const dotOf = item => boxAt(onScreen(centres.get(item)), 2 * radius, 2 * radius);
    const dots = [...nodes].filter(([, node]) => !isFaded(node)).map(([item]) => dotOf(item)).filter(fits);
    const taken = [];
    let room = mostLabels;
    const place = (label, middles, mayCoverDots) => {
      if (room === 0) return;
      const size = sizes.get(label);
      const free = middles.map(middle => boxAt(middle, size.width + 4, size.height))
        .filter(box => fits(box) && !taken.some(other => overlap(box, other)));
      const box = free.find(box => !dots.some(dot => overlap(box, dot))) ?? (mayCoverDots ? free[0] : null);
      if (!box) return;
      const at = [view.x + (box.x + box.wide / 2) / view.zoom, view.y + (box.y - size.y) / view.zoom];
      label.setAttribute("transform", `translate(${at}) scale(${1 / view.zoom})`);
      label.classList.add("placed");
      taken.push(box);
      room--;
    };

    for (const label of sizes.keys()) label.classList.remove("placed");
    const visible = names.filter(name => !isFaded(name) && fits(dotOf(name.dataset.item)));
    taken.push(...visible.slice(0, leadingNames).map(name => dotOf(name.dataset.item)));
    const placeName = (name, mayCoverDots) => {
      const [x, y] = onScreen(centres.get(name.dataset.item)), size = sizes.get(name);
      const crowding = side => Math.max(-1, ...spokes.get(name.dataset.item).map(([a, b]) => a * side[0] + b * side[1]));
      const sides = [[0, -1], [0, 1], [1, 0], [-1, 0]].sort((a, b) => crowding(a) - crowding(b));
      const middles = sides.map(([a, b]) => [x + a * (size.width / 2 + radius + 5), y + b * (size.height / 2 + radius + 2)]);
      place(name, middles, mayCoverDots);
    };
    const middleOf = amount => {
      const { from, to } = arcs.get(amount.dataset.item).dataset;
      const [start, end] = [centres.get(from), centres.get(to)];
      const length = Math.hypot(end[0] - start[0], end[1] - start[1]) * view.zoom;
      const middle = onScreen(between(between(start, end, 0.5), pointsIn(amount.dataset.at)[0], 1 / view.zoom));
      return (from === to || length > sizes.get(amount).width + 6 * radius) && fits(boxAt(middle, 0, 0)) ? middle : null;
    };
    const roomy = amounts.filter(amount => !isFaded(amount) && middleOf(amount));

    for (const name of visible.slice(0, leadingNames)) placeName(name, true);
    for (const amount of roomy.slice(0, leadingAmounts)) place(amount, [middleOf(amount)], true);
    for (const name of visible.slice(leadingNames)) placeName(name, false);
    if (roomy.length > mostLabels) return;
    room = mostLabels;
    for (const amount of roomy.slice(leadingAmounts)) place(amount, [middleOf(amount)], false);
  }

  function show() {
    const clamp = (value, start, size) => Math.min(Math.max(value, start), start + size - size / view.zoom);
    [view.x, view.y] = [clamp(view.x, left, width), clamp(view.y, top, height)];
    svg.setAttribute("viewBox", `${view.x} ${view.y} ${width / view.zoom} ${height / view.zoom}`);
    svg.classList.toggle("zoomed", view.zoom > 1);
    if (isMap) placeLabels();
  }

  function zoomBy(factor, { x, y } = { x: view.x + width / view.zoom / 2, y: view.y + height / view.zoom / 2 }) {
    const zoom = Math.min(Math.max(view.zoom * factor, 1), mostZoom), kept = view.zoom / zoom;
    Object.assign(view, { x: x - (x - view.x) * kept, y: y - (y - view.y) * kept, zoom });
    if (isMap) resizeMarks();
    show();
  }

  const pointOf = event => new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
  for (const button of document.querySelectorAll("[data-zoom]"))
    button.addEventListener("click", () => zoomBy(Number(button.dataset.zoom)));
  svg.addEventListener("dblclick", event => zoomBy(2, pointOf(event)));

  // A plain turn of the wheel still scrolls the page. A pinch on a touchpad comes with Ctrl.
  svg.addEventListener("wheel", event => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoomBy(Math.exp(-Math.max(-40, Math.min(40, event.deltaY)) / 100), pointOf(event));
  }, { passive: false });

  let held = null;
  svg.addEventListener("pointerdown", event => { held = pointOf(event); svg.setPointerCapture(event.pointerId); });
  svg.addEventListener("lostpointercapture", () => { held = null; });
  svg.addEventListener("pointermove", event => {
    if (!held || view.zoom === 1) return;
    const now = pointOf(event);
    [view.x, view.y] = [view.x + held.x - now.x, view.y + held.y - now.y];
    show();
  });

  // Keeps the arcs that pass and their ends, or the nodes that pass, their arcs and their neighbours.
  function follow(isKept, isOfNodes) {
    const chosen = new Set([...nodes.keys()].filter(item => !isKept || (isOfNodes && isKept(nodes.get(item)))));
    const kept = new Set([...arcs.values()].filter(arc =>
      isKept && !isOfNodes ? isKept(arc) : chosen.has(arc.dataset.from) || chosen.has(arc.dataset.to)));
    for (const arc of kept) chosen.add(arc.dataset.from).add(arc.dataset.to);
    for (const mark of [...arcs.values(), ...amounts]) mark.classList.toggle("faded", !kept.has(arcs.get(mark.dataset.item)));
    for (const mark of [...nodes.values(), ...names]) mark.classList.toggle("faded", !chosen.has(mark.dataset.item));
    document.querySelector("#drawing output").value = isKept ? `${kept.size} of ${arcs.size} drawn arcs` : "";
    show();
  }

  show();
  return { follow };
})(document.querySelector("#drawing svg"));
