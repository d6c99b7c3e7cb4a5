// A lexer's page: the text's tokens in colour, the rules by cost, and the one that is chosen.

/**
 * @typedef {Object} Lexer
 * @property {string} name
 * @property {boolean} bytes
 * @property {?{name: string, text: string, errors: Object<string, string>}} file Its errors are by `from..end`.
 * @property {?Tables} tables
 * @property {Rule[]} rules
 * @property {Listed[]} listed The costliest first.
 * @typedef {Object} Rule
 * @property {string} token
 * @property {number} line
 * @property {[before: string, own: string, after: string]} source
 * @property {[string, number?][]} commands
 * @property {boolean} action
 * @property {boolean} fixed Whether it matches only a few texts.
 * @typedef {Object} Listed
 * @property {number} rule
 * @property {string[]} modes
 * @property {?number} alone
 * @property {?number} adds
 * @property {?{size: string, svg: string, machine: ?Machine, example: ?string}} diagram
 */

/** @type {Lexer[]} */
const lexers = JSON.parse(element("lexers").textContent);
const chosen = { section: element("chosen"), /** @type {?Machine} */ machine: null };
/** The text as it was last lexed, with an element for each match and a row for each listed rule. */
const page = { lexer: lexers[0], codes: [], /** @type {Match[]} */ matches: [], spans: [], rows: new Map(), at: -1, isEdited: false };

const counted = (/** @type {number} */ count, /** @type {string} */ noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
const nameOf = (/** @type {number} */ rule) => page.lexer.rules[rule].token.replace(/^_$/, "skipped text");
const codesOf = (/** @type {string} */ text) => Array.from(text, (c) => c.codePointAt(0));
const lettersOf = (/** @type {number[]} */ codes) => (page.lexer.bytes ? codes : codes.map((code) => String.fromCodePoint(code)));

/** @param {number[]} codes @returns {string} */
function textOf(codes) {
  return page.lexer.bytes ? new TextDecoder().decode(Uint8Array.from(codes)) : lettersOf(codes).join("");
}

/** By rule, its style. Keywords share one and operators another, and any other token has a hue. @returns {string[]} */
function styles() {
  const { rules, listed } = page.lexer;
  const examples = new Map(listed.map(({ rule, diagram }) => [rule, diagram?.example ?? ""]));
  const varied = [...new Set(rules.filter(({ token, fixed }) => !fixed && token !== "_").map(({ token }) => token))];
  return rules.map(({ token }, rule) => {
    if (token === "_") return "skipped";
    if (varied.includes(token)) return `hue${varied.indexOf(token) % 8}`;
    return /^[\p{L}_]+\d*$/u.test(examples.get(rule)) ? "keyword" : "operator";
  });
}

function relex() {
  const { lexer } = page;
  const file = page.isEdited ? null : lexer.file;
  const text = element("input").value;
  page.codes = file ? codesOf(file.text) : lexer.bytes ? [...new TextEncoder().encode(text)] : codesOf(text);
  const { matches, isWhole } = lexer.tables ? lex(lexer, page.codes) : { matches: [], isWhole: false };
  const [known, style] = [new Map(Object.entries(file?.errors ?? {})), styles()];
  // Text that `more` keeps has the colour of the token that ends it, so this goes backwards.
  let owner = null;
  page.spans = matches.toReversed().map((match) => {
    const key = `${match.from}..${match.end}`;
    if (match.error || match.end > match.start) match.error = known.get(key) ?? match.error;
    if (match.error) known.delete(key);
    const isPart = match.isKept && lexer.rules[match.rule].token === "_" && owner !== null;
    if (match.rule !== null && !isPart) owner = match.rule;
    const title = match.error ?? (isPart ? `part of ${nameOf(owner)}` : nameOf(owner));
    return create("span", { className: match.error ? "error" : style[owner], title }, textOf(page.codes.slice(match.start, match.end)));
  }).reverse();
  page.matches = matches;
  const all = document.createDocumentFragment();
  for (const span of page.spans) all.append(span);
  element("tokens").replaceChildren(all);
  listRules(style);
  summarise(file?.name, isWhole);
  const first = matches.findIndex(({ rule, error }) => error || lexer.rules[rule].token !== "_");
  page.at = -1;
  if (first >= 0 && !file) chooseMatch(first);
  else chooseRule(lexer.listed[0]?.rule ?? null);
}

/** @param {string[]} style */
function listRules(style) {
  const { lexer, matches } = page;
  const uses = lexer.rules.map(() => 0);
  for (const { rule } of matches) if (rule !== null) uses[rule]++;
  page.rows = new Map(lexer.listed.map(({ rule, modes, alone, adds }) => {
    const { token, line, source } = lexer.rules[rule];
    const name = create("button", { type: "button", className: style[rule], title: source[1] }, token === "_" ? source[1] : token);
    const numbers = [line, adds, alone, uses[rule]].map((count) => create("td", { className: "number" }, `${count ?? ""}`));
    const mode = create("td", { title: modes.join(", ") }, modes.length > 1 ? counted(modes.length, "mode") : modes[0]);
    return [rule, create("tr", { onclick: () => chooseRule(rule) }, create("td", {}, name), ...numbers, mode)];
  }));
  document.querySelector("#rules tbody").replaceChildren(...page.rows.values());
}

/** @param {?string} name @param {boolean} isWhole */
function summarise(name, isWhole) {
  const { lexer: { rules, tables }, matches } = page;
  const errors = matches.flatMap(({ error }, at) => (error ? [at] : []));
  const tokens = matches.filter(({ rule, error }) => !error && rules[rule].token !== "_").length;
  const nextError = () => chooseMatch(errors.find((at) => at > page.at) ?? errors[0]);
  const link = create("button", { type: "button", id: "errors", title: "Choose the next error", onclick: nextError }, counted(errors.length, "error"));
  element("summary").replaceChildren(`${name ? `${name}: ` : ""}${counted(tokens, "token")}, `, errors.length > 0 ? link : "0 errors");
  const actions = [...new Set(matches.map(({ rule }) => rules[rule]))].filter((rule) => rule?.action);
  element("remarks").textContent = [
    !isWhole && `${tables ? "The rest of the text takes too long" : "This lexer is too large"} to lex here; \`lexgen tokens\` can.`,
    actions.length > 0 && `Actions are not run, so the compiled lexer may give other tokens: ${actions.map(({ token, line }) => `${token} (line ${line})`).join(", ")}.`,
    !name && matches.length > 0 && "For typed text, payloads are not made.",
  ].filter(Boolean).join(" ") || "Choose a token or a rule to see its diagram.";
}

/** Shows a rule's diagram, and marks its row and its matches. @param {?number} rule @param {string} heading @param {string} detail */
function present(rule, heading, detail) {
  const { lexer, rows, spans, matches } = page;
  const diagram = lexer.listed.find((listed) => listed.rule === rule)?.diagram;
  const pane = chosen.section.querySelector(".picture");
  chosen.machine = diagram?.machine ?? null;
  pane.innerHTML = diagram?.svg ?? "";
  fit(pane);
  const small = [detail, diagram && `the rule alone has ${diagram.size}`].filter(Boolean).join("; ");
  chosen.section.querySelector("h2").replaceChildren(`${heading} `, create("small", {}, small));
  const { line, source } = lexer.rules[rule] ?? {};
  element("source").replaceChildren(...(source ? [`line ${line}: ${source[0]}`, create("b", {}, source[1]), source[2]] : []));
  rows.forEach((row, own) => row.classList.toggle("on", own === rule));
  reveal(document.querySelector("#rules .scroll"), rows.has(rule) ? [rows.get(rule)] : []);
  spans.forEach((span, at) => {
    span.classList.toggle("same", rule !== null && matches[at].rule === rule);
    span.classList.toggle("on", at === page.at);
  });
}

/** @param {number} at */
function chooseMatch(at) {
  const { start, end, reach, rule, mode, context, error } = page.matches[(page.at = at)];
  const before = page.codes.slice(0, start);
  const place = `${before.filter((code) => code === 10).length + 1}:${start - before.lastIndexOf(10)}`;
  present(rule, error ? `Error: ${error}` : page.spans[at].title, `at ${place}, in the mode ${mode.name}`);
  reveal(element("tokens"), [page.spans[at]]);
  // After a mismatch, the word is all that the scan read.
  follow(lettersOf(page.codes.slice(start, rule === null ? reach + 1 : end)), context);
}

/** Goes to the rule's next match; if it has none, to a shortest text that it matches. @param {?number} rule */
function chooseRule(rule) {
  const own = page.matches.flatMap((match, at) => (match.rule === rule ? [at] : []));
  if (own.length > 0) return chooseMatch(own.find((at) => at > page.at) ?? own[0]);
  const example = page.lexer.listed.find((listed) => listed.rule === rule)?.diagram?.example;
  page.at = -1;
  present(rule, rule === null ? "" : nameOf(rule), example ? "on a shortest text that it matches" : "");
  follow(lettersOf(codesOf(example ?? "")));
}

/** @param {boolean} isEditing */
function edit(isEditing) {
  element("input").hidden = !isEditing;
  element("edit").hidden = isEditing;
}

stages.unshift(chosen);
element("word").closest("label").hidden = true;
element("lexer").append(...lexers.map(({ name }) => new Option(name)));
element("lexer").hidden = lexers.length < 2;
element("lexer").addEventListener("change", () => {
  page.lexer = lexers[element("lexer").selectedIndex];
  relex();
});
element("edit").addEventListener("click", () => edit(true));
element("input").value = textOf(codesOf(page.lexer.file?.text ?? ""));
element("input").addEventListener("input", () => {
  page.isEdited = true;
  relex();
});
element("tokens").addEventListener("click", ({ target }) => {
  if (page.spans.includes(target)) chooseMatch(page.spans.indexOf(target));
});
element("tokens").addEventListener("keydown", (event) => {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (!page.matches[page.at + step]) return;
  event.preventDefault();
  chooseMatch(page.at + step);
});
edit(!page.lexer.file);
relex();
