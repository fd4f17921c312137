// Measures and draws the labels of automata, with the clock constraints of a proof marked inside them.
/* exported LINE_HEIGHT, textWidth, labelSize, drawLabel, oneLine */
/* global svg */

const LINE_HEIGHT = 15;
const FONT_SIZE = 12;  // As in diagrams.css.
const ruler = document.createElement('canvas').getContext('2d');
const fontFamily = getComputedStyle(document.body).fontFamily;

function textWidth(text, weight = 400) {
  ruler.font = `${weight} ${FONT_SIZE}px ${fontFamily}`;
  return ruler.measureText(text).width;
}

function oneLine(text) {
  return text.replace(/\s+/g, ' ');
}

function labelSize(label) {
  const lines = label.text.split('\n');
  const weight = label.kind === 'name' ? 600 : 400;
  return {
    width: lines.reduce((widest, line) => Math.max(widest, textWidth(line, weight)), 0),
    height: lines.length * LINE_HEIGHT,
  };
}

/** Where each constraint stands in a label, whatever its spacing. `x < 5` is no part of `max < 50` or `x < 5 + n`. */
function findConstraints(text, constraints) {
  const spans = [];
  for (const constraint of [...constraints].sort((a, b) => b.text.length - a.text.length)) {
    const characters = [...constraint.text.replace(/\s/g, '')].map((c) => c.replace(/[\\^$.*+?()[\]{}|]/, '\\$&'));
    const pattern = new RegExp(`(^|[^\\w.])(${characters.join('\\s*')})(?!\\w)`, 'g');
    for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
      const start = match.index + match[1].length;
      const end = start + match[2].length;
      if (spans.some((span) => span.start < end && start < span.end)) continue;
      spans.push({start, end, needed: constraint.needed});
      break;
    }
  }
  return spans;
}

/** A needed constraint is highlighted, and one that is not is struck through. */
function drawLabel(label, constraints) {
  const spans = findConstraints(label.text, constraints);
  let offset = 0;
  const lines = label.text.split('\n').map((line, row) => {
    const top = label.at.y + row * LINE_HEIGHT;
    const under = [];
    const over = [];
    for (const span of spans) {
      const start = Math.max(span.start - offset, line.search(/\S|$/));
      const end = Math.min(span.end - offset, line.length);
      if (start >= end) continue;
      const x = label.at.x + textWidth(line.slice(0, start));
      const width = textWidth(line.slice(start, end));
      const title = svg('title', {}, line.slice(start, end));
      const box = {x: x - 2, y: top, width: width + 4, height: 16};
      if (span.needed) under.push(svg('rect', {class: 'needed', ...box}, title));
      else over.push(svg('path', {class: 'unneeded', d: `M${x - 1} ${top + 8}h${width + 2}`}, title));
    }
    offset += line.length + 1;
    const text = svg('text', {x: label.at.x, y: top + FONT_SIZE, class: under.length > 0 ? 'marked' : ''}, line);
    return [under, text, over];
  });
  return svg('g', {class: `label ${label.kind}`}, lines);
}
