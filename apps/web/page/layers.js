// Gives coordinates to boxes in layers. A box has a `height`, reaches `left` and `right` of its x, is linked to boxes
// `above` and `below`, and is either a node or the `bend` of an edge.
/* exported placeLayers */

const GAP = 18;  // Between neighbours in a layer, and between layers.

function meanOf(numbers, otherwise) {
  return numbers.length === 0 ? otherwise : numbers.reduce((sum, number) => sum + number) / numbers.length;
}

/** Sorts each layer by where its boxes' neighbours are, which removes most crossings. */
function orderLayers(layers) {
  const number = (layer) => layer.forEach((box, index) => { box.place = (index + 0.5) / layer.length; });
  layers.forEach(number);
  for (let sweep = 0; sweep < 7; ++sweep) {
    const down = sweep % 2 === 0;
    for (const layer of down ? layers : [...layers].reverse()) {
      for (const box of layer) box.key = meanOf((down ? box.above : box.below).map(({place}) => place), box.place);
      number(layer.sort((a, b) => a.key - b.key || a.place - b.place));
    }
  }
}

/**
 * Joins linked boxes into columns that share an x, so that edges run straight: first the bends of an edge, then a node
 * with its middle link (after Brandes and Köpf). No two joins cross, so the columns can be ordered from left to right.
 */
function formColumns(layers) {
  const isMiddle = (box, links) => links.filter(({place}) => place < box.place).length === (links.length - 1) / 2;
  const columns = [];
  for (const layer of layers) {
    const links = layer.flatMap((lower) => lower.above.map((upper) => ({upper, lower})))
        .filter(({upper, lower}) => isMiddle(upper, lower.above) && isMiddle(lower, upper.below));
    const weight = ({upper, lower}) => Number(upper.bend && lower.bend);
    const joined = [];
    for (const link of links.sort((a, b) => weight(b) - weight(a))) {
      const crosses = ({upper, lower}) => (upper.place - link.upper.place) * (lower.place - link.lower.place) <= 0;
      if (joined.some(crosses)) continue;
      joined.push(link);
      link.lower.column = link.upper.column;
    }
    layer.forEach((box, index) => {
      if (!box.column) columns.push(box.column = {x: 0, boxes: [], lefts: [], rights: []});
      box.column.boxes.push(box);
      if (index === 0) return;
      const room = layer[index - 1].right + GAP + box.left;
      box.column.lefts.push({other: layer[index - 1].column, room});
      layer[index - 1].column.rights.push({other: box.column, room});
    });
  }

  for (const column of columns) column.waiting = column.lefts.length;
  const ordered = columns.filter((column) => column.waiting === 0);
  for (const column of ordered) {
    for (const {other} of column.rights) if (--other.waiting === 0) ordered.push(other);
  }
  return ordered;
}

/** Pulls each column towards its links. Pushing overlaps rightwards and leftwards both make room; so does the mean. */
function relax(columns) {
  for (const column of columns) {
    const linked = column.boxes.flatMap((box) => box.above.concat(box.below)).filter((box) => box.column !== column);
    column.x = (column.x + meanOf(linked.map((box) => box.column.x), column.x)) / 2;
  }
  for (const column of columns) {
    column.high = column.lefts.reduce((x, {other, room}) => Math.max(x, other.high + room), column.x);
  }
  for (const column of [...columns].reverse()) {
    column.low = column.rights.reduce((x, {other, room}) => Math.min(x, other.low - room), column.x);
    column.x = (column.low + column.high) / 2;
  }
}

/** Sets each box's `x` and `y`, and `span`, the height of its layer. */
function placeLayers(layers) {
  orderLayers(layers);
  const columns = formColumns(layers);
  for (let round = 0; round < 40; ++round) relax(columns);
  let top = 0;
  for (const layer of layers) {
    const span = layer.reduce((tallest, box) => Math.max(tallest, box.height), 0);
    for (const box of layer) Object.assign(box, {x: box.column.x, y: top + span / 2, span});
    top += span + GAP;
  }
}
