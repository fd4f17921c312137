// Builds elements. Strings only ever become text nodes or attribute values, so nothing in a model can become markup.
/* exported html, svg, fill, icon, plural, virtualRows, reveal */

/** Replaces an element's children. Lists are flattened, and children that are null, undefined or false left out. */
function fill(element, ...children) {
  element.textContent = '';
  for (const child of children.flat(Infinity)) {
    if (child != null && child !== false) element.append(child);
  }
  return element;
}

/** An attribute whose value is a function is an event listener. */
function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name, value);
    else element.setAttribute(name, value);
  }
  return fill(element, children);
}

function html(tag, attributes, ...children) {
  return build(document.createElement(tag), attributes, children);
}

function svg(tag, attributes, ...children) {
  return build(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

function icon(path, style = '') {
  return svg('svg', {viewBox: '0 0 16 16', 'aria-hidden': true}, svg('path', {d: path, class: style}));
}

function plural(count, one, many = one + 's') {
  return `${count.toLocaleString('en')} ${count === 1 ? one : many}`;
}

/** Calls draw(first, end) with the rows in and near the scroller's view as that moves, and gives a way to redraw. */
function virtualRows(scroller, rowHeight, draw) {
  const margin = 3;
  const redraw = () => draw(Math.max(0, Math.floor(scroller.scrollTop / rowHeight) - margin),
      Math.ceil((scroller.scrollTop + scroller.clientHeight) / rowHeight) + margin);
  scroller.addEventListener('scroll', redraw);
  new ResizeObserver(redraw).observe(scroller);
  return redraw;
}

/** The scroll offset nearest to `offset` at which a view of the given size shows the range, or at least its start. */
function reveal(offset, size, start, end) {
  return Math.min(start, Math.max(offset, end - size));
}
