// The queries in words: the list of all, and the heading of the chosen one.
/* exported summarise, queryEntry, queryHeading, traceWords */
/* global html, icon, plural */

const VERDICTS = {
  satisfied: {words: 'satisfied', sign: 'M3.5 8.5l3 3 6-7'},
  not_satisfied: {words: 'not satisfied', sign: 'M4 4l8 8M12 4l-8 8'},
  measured: {words: 'measured', sign: 'M4 6h8M4 10h8'},
  maybe: {words: 'maybe', sign: 'M5.5 6a2.5 2.5 0 1 1 3.5 2.3c-.7.3-1 .7-1 1.4M8 12.5v.1'},
  unsupported: {words: 'unsupported', sign: 'M4 8h8'},
  error: {words: 'error', sign: 'M8 3.5V9M8 12.5v.1'},
  limit: {words: 'stopped at a limit', sign: 'M6 4v8M10 4v8'},
  not_run: {words: 'not run', sign: 'M4 8h8'},
};

function verdictOf({result}) {
  if (!result) return 'not_run';
  return result.verdict === 'satisfied' && result.values.length > 0 ? 'measured' : result.verdict;
}

function badge(query) {
  const verdict = verdictOf(query);
  return html('span', {class: `verdict ${verdict}`}, icon(VERDICTS[verdict].sign), VERDICTS[verdict].words);
}

function duration(seconds) {
  if (seconds < 0.001) return '< 1 ms';
  return seconds < 1 ? `${Math.round(seconds * 1000)} ms` : `${seconds.toFixed(1)} s`;
}

function summarise(queries) {
  const counts = Object.entries(VERDICTS)
      .map(([verdict, {words}]) => [queries.filter((query) => verdictOf(query) === verdict).length, words])
      .filter(([count]) => count > 0)
      .map(([count, words]) => plural(count, words, words === 'error' ? 'errors' : words));
  return plural(queries.length, 'query', 'queries') + (counts.length > 0 ? `: ${counts.join(', ')}` : '');
}

function queryEntry(query, index, choose) {
  const {result} = query;
  return html('button', {type: 'button', class: 'entry', click: () => choose(index)},
      html('span', {class: 'line'}, html('span', {class: 'number'}, index + 1), badge(query),
          result && html('b', {}, result.values.join(', ')),
          result && html('small', {}, duration(result.seconds))),
      html('code', {}, query.formula),
      query.comment && html('span', {class: 'comment'}, query.comment));
}

function describeFault(fault) {
  const place = [fault.line > 0 && `line ${fault.line}`, fault.context].filter(Boolean).join(', ');
  return html('p', {class: 'fault'}, place && `${place}: `, fault.message, fault.hint && ` (${fault.hint})`,
      fault.excerpt && html('code', {}, fault.excerpt));
}

function describeExpectation({result, expected, expectedValue}) {
  if (expectedValue) return `expected: ${expectedValue}`;
  if (!expected) return '';
  return result && expected === result.verdict ? 'as expected' : `expected: ${VERDICTS[expected].words}`;
}

function queryHeading(query) {
  const {result} = query;
  const figure = (name, value) => html('div', {}, html('dd', {}, value.toLocaleString('en')), html('dt', {}, name));
  return html('header', {},
      html('div', {class: 'line'}, html('h2', {}, query.formula), badge(query),
          html('span', {class: 'quiet'}, describeExpectation(query))),
      query.comment && html('p', {class: 'comment'}, query.comment),
      result && [
        result.values.map((value, index) =>
          html('p', {class: 'measure'}, html('code', {}, query.measures[index]), html('b', {}, value))),
        (result.message || result.diagnostics.length > 0) && html('div', {class: 'cause'},
            !result.diagnostics.some((fault) => result.message.startsWith(fault.message)) && result.message,
            result.diagnostics.map(describeFault)),
        html('dl', {},
            figure('', duration(result.seconds)), figure('visited', result.visited),
            figure('stored', result.stored),
            figure(result.discrete === 1 ? 'discrete state' : 'discrete states', result.discrete),
            figure('MiB at peak', Math.ceil(result.peakMib)), figure('engine', result.engine)),
      ]);
}

/** What to call a query's trace, and the state that it leads to. */
function traceWords(query) {
  return {
    satisfied: {title: 'Witness', goal: 'The formula holds here.'},
    not_satisfied: {title: 'Counterexample', goal: 'The property fails here.'},
  }[verdictOf(query)] || {title: 'Trace', goal: 'The trace ends here.'};
}
