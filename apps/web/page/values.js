// The clocks and variables at one step, with what its action changed marked. Only the rows in view exist.
/* exported valuesView */
/* global html, fill, virtualRows */

const VALUE_ROW = 24;  // As in page.css.

/** Gives the element and `show(step)`. */
function valuesView(run) {
  const names = run.valueNames;
  const rows = html('div', {class: 'rows'});
  const sheet = html('div', {class: 'sheet'}, rows);
  const scroller = html('div', {class: 'values'}, sheet);
  let listed = [...names.keys()];
  let step = 0;

  function row(index) {
    const {before, now, later} = run.value(index, step);
    return html('div', {class: before === now ? 'value' : 'value changed', 'data-name': names[index]},
        html('span', {class: 'name', title: names[index]}, names[index]),
        html('span', {}, before !== now && html('s', {}, before), html('b', {}, now)),
        html('span', {class: 'later'}, later !== now && later));
  }

  const redraw = virtualRows(scroller, VALUE_ROW, (first, end) => {
    sheet.style.height = `${listed.length * VALUE_ROW}px`;
    rows.style.top = `${first * VALUE_ROW}px`;
    fill(rows, listed.slice(first, end).map(row));
  });

  function filter(event) {
    const wanted = event.target.value.toLowerCase();
    listed = [...names.keys()].filter((index) => names[index].toLowerCase().includes(wanted));
    scroller.scrollTop = 0;
    redraw();
  }

  const element = names.length > 0 && html('section', {class: 'card state'},
      html('h3', {}, 'Clocks and variables',
          names.length > 12 && html('input', {type: 'search', placeholder: 'Filter', input: filter})),
      html('div', {class: 'value heading'}, html('span', {}), html('span', {}, 'on entry'),
          html('span', {}, 'after the wait')),
      scroller);
  function show(shown) {
    step = shown;
    redraw();
  }
  return {element, show};
}
