// Cuts a text into matches by a lexer's tables: the longest match, commands, and no actions.

/**
 * A missing move is -1, and a rule is its index in `Lexer.rules`.
 * @typedef {Object} Mode
 * @property {string} name
 * @property {?number} eof
 * @property {number[]} entries By context.
 * @property {{next: number[], rule?: number, ask?: number}[]} states `ask` is the decision that reads the look-ahead.
 * @property {{next: ?number[], rule: ?number}[]} decisions `rule` wins if the text ends there, or if there is no `next`.
 * @typedef {Object} Tables
 * @property {boolean} skipsMark
 * @property {boolean} errorsCoverScan As in logos; otherwise an error is one character.
 * @property {[first: number, symbol: number][]} classes Each goes on up to the next.
 * @property {number[]} contexts By symbol.
 * @property {Mode[]} modes
 * @typedef {Object} Match Offsets count characters, or bytes in a lexer of bytes.
 * @property {number} start
 * @property {number} end
 * @property {number} from Where its token or its error starts, which is earlier if text was kept.
 * @property {number} reach Where its scan stopped.
 * @property {Mode} mode
 * @property {number} context
 * @property {?number} rule
 * @property {string} [error]
 * @property {boolean} [isKept]
 */

/** Falling back is quadratic here at worst, so the script gives up after this many moves. */
const MOST_MOVES = 50e6;

/** @param {Tables} tables @param {number} code @returns {number} */
function classOf({ classes }, code) {
  let [low, high] = [0, classes.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (classes[middle][0] <= code) low = middle;
    else high = middle;
  }
  return classes[low][1];
}

/** The symbols of the characters that start with the same byte of UTF-8 as `code`. @param {Tables} tables @param {number} code */
function sameLead(tables, code) {
  const [least, bits] = code < 0x80 ? [0, 0] : code < 0x800 ? [0x80, 6] : code < 0x10000 ? [0x800, 12] : [0x10000, 18];
  const [low, end] = [Math.max(least, (code >> bits) << bits), ((code >> bits) + 1) << bits];
  return [classOf(tables, low), ...tables.classes.filter(([first]) => low < first && first < end).map(([, symbol]) => symbol)];
}

/** @param {Lexer} lexer @param {number[]} codes @returns {{matches: Match[], isWhole: boolean}} */
function lex({ tables, rules, bytes }, codes) {
  const symbols = codes.map((code) => classOf(tables, code));
  const mark = bytes ? [0xef, 0xbb, 0xbf] : [0xfeff];
  const origin = tables.skipsMark && mark.every((code, at) => codes[at] === code) ? mark.length : 0;
  let moves = 0;

  /** The rule that matches in a state, given the text from `at` on. @param {Mode} mode @returns {?number} */
  function winner(mode, { rule, ask }, /** @type {number} */ at) {
    let decision = mode.decisions[ask];
    for (; decision?.next && at < symbols.length; moves++) decision = mode.decisions[decision.next[symbols[at++]]];
    return rule ?? decision?.rule ?? null;
  }

  /** @param {Mode} mode @param {number} start @returns {Match} */
  function longest(mode, start) {
    const context = start === origin ? 0 : tables.contexts[symbols[start - 1]];
    const path = [mode.states[mode.entries[context]]];
    for (let next; (next = mode.states[path.at(-1).next[symbols[start + path.length - 1]]]); moves++) path.push(next);
    const match = { start, end: start + path.length, from: start, reach: start + path.length - 1, mode, context, rule: null };
    const last = path.at(-1);
    while (match.rule === null && match.end > start && moves < MOST_MOVES) match.rule = winner(mode, path.pop(), --match.end);
    // Logos' automaton reads bytes, so its scan also takes a character of which the first byte fits.
    if (match.rule === null && tables.errorsCoverScan && !bytes && match.reach < codes.length) {
      if (sameLead(tables, codes[match.reach]).some((symbol) => last.next[symbol] >= 0)) match.reach++;
    }
    return match;
  }

  const [matches, stack] = [[], []];
  let [at, mode, kept, ended] = [origin, tables.modes[0], null, false];
  while (!ended) {
    const match = longest(mode, at);
    // A lexer with errors may have a rule that matches the empty text for ever.
    if ((moves += match.end > at ? 0 : 200) >= MOST_MOVES) break;
    if (at === codes.length && (mode.eof !== null || match.rule === null)) [match.rule, ended] = [mode.eof, true];
    if (match.rule !== null) {
      [match.from, kept] = [kept ?? at, null];
      for (const [command, target] of rules[match.rule].commands) {
        if (command === "pop" && stack.length === 0) {
          match.error = "this closes something that was not opened";
          // The error of an empty rule takes the next character, so that the rule does not come again.
          if (match.end === at && at === codes.length) ended = true;
          else if (match.end === at) match.end++;
          break;
        }
        if (command === "push") stack.push({ outer: mode, from: match.from });
        if (command === "more") [kept, match.isKept] = [match.from, true];
        else mode = command === "pop" ? stack.pop().outer : tables.modes[target];
      }
    } else if (!ended) {
      [match.end, match.error] = [Math.max(at + 1, tables.errorsCoverScan ? match.reach : 0), "no rule matches here"];
    } else if (stack.length > 0 || kept !== null) {
      [match.from, match.error] = [stack.at(-1)?.from ?? kept, "the input ends before this is closed"];
    } else {
      break;
    }
    matches.push(match);
    at = match.end;
  }
  return { matches, isWhole: ended };
}

