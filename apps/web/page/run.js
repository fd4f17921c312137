// A trace as the page reads it. The file holds only changes, so any state is a binary search away.
/* exported Run, edgeName */
/* global BigInt */

/** In a flat list of pairs (position, value), the index of the last position that is not after the given one. */
function lastChange(pairs, position) {
  let low = 0;
  let high = pairs.length / 2 - 1;
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (pairs[2 * middle] <= position) low = middle;
    else high = middle - 1;
  }
  return 2 * low;
}

function edgeName(template, index) {
  const edge = template.edges[index];
  return `${template.nodes[edge.source].name} → ${template.nodes[edge.target].name}`;
}

/** Step k is the state after k actions. Times are exact: BigInt counts of ticks. */
class Run {
  constructor(trace) {
    this.trace = trace;
    this.last = trace.delays.length - 1;
    this.loops = trace.ending === 'loop';
    this.entries = [BigInt(0)];
    trace.delays.forEach((delay, step) => this.entries.push(this.entries[step] + BigInt(delay)));
  }

  location(process, step) {
    const pairs = this.trace.locations[process];
    return pairs[lastChange(pairs, step) + 1];
  }

  variable(index, step) {
    const pairs = this.trace.variables[index];
    return pairs[lastChange(pairs, step) + 1];
  }

  /** A clock on entry into the step's state, or after the wait there. */
  clock(index, step, afterWait = false) {
    const pairs = this.trace.clocks[index];
    const instant = 2 * step + Number(afterWait);
    const change = lastChange(pairs, instant);
    const timeAt = (when) => this.entries[Math.ceil(when / 2)];
    return this.decimal(BigInt(pairs[change + 1]) + timeAt(instant) - timeAt(pairs[change]));
  }

  time(step) {
    return this.decimal(this.entries[step]);
  }

  delay(step) {
    return this.decimal(this.trace.delays[step]);
  }

  /** The action that leads to the step: its channel, and its edges with the sender's first. */
  action(step) {
    const [channel, ...moves] = step === 0 ? [''] : this.trace.actions[step - 1];
    return {channel, moves: moves.map(([process, edge, ...select]) => ({process, edge, select}))};
  }

  /** The clocks and then the variables. */
  get valueNames() {
    return this.trace.clockNames.concat(this.trace.variableNames);
  }

  /** One of `valueNames` before the step's action, after it, and for a clock after the wait that follows. */
  value(index, step) {
    const clocks = this.trace.clockNames.length;
    if (index >= clocks) {
      return {before: this.variable(index - clocks, Math.max(0, step - 1)), now: this.variable(index - clocks, step)};
    }
    const now = this.clock(index, step);
    return {before: step === 0 ? now : this.clock(index, step - 1, true), now, later: this.clock(index, step, true)};
  }

  decimal(ticks) {
    const places = this.trace.ticksPerUnit.length - 1;
    const digits = String(ticks).padStart(places + 1, '0');
    const whole = digits.length - places;
    return `${digits.slice(0, whole)}.${digits.slice(whole)}`.replace(/\.?0*$/, '');
  }
}
