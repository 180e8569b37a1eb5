// Typed numbers and their arithmetic, as in arithmetic.py.
/* global Unreadable, spaced, LETTER, HEDGES, pattern, tidy, splitLabels */
/* exported numberReadings, wordsAfterNumbers */

const NUMBER = String.raw`(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?`;
const WORD = String.raw`${LETTER}(?:${LETTER}|[0-9]|[-/]${LETTER}|\+\+)*`;
const TOKEN = pattern`${NUMBER}|(?:log|exp)(?=\s*[0-9(])|${WORD}|\S`;
const COUNTING = spaced("zero one two three four five six seven eight nine ten eleven twelve");
const MODIFIERS = spaced(`twenty thirty forty fifty sixty seventy eighty ninety hundred thousand million billion half
  third quarter fifth sixth seventh eighth ninth tenth twice times squared root than over under above below least most`);
const SPELLINGS = [
  [/per ?cent\b/g, "%"],
  [/\*\*/g, "^"],
  [/[×·⋅]| x |x(?=10\^)/g, "*"],
  [/[÷⁄]/g, "/"],
  [/\\|\b(?:np|math)\./g, ""],
  [/sqrt/g, "√"],
  [/(?<![a-z])ln(?![a-z])/g, "log"],
  [/(?<![a-z])pi(?![a-z])/g, "π"],
  [/(?<![a-z])e\^/g, `${Math.E}^`],
  [/\b(?:minus|negative) /g, "-"],
  [/\bplus\b/g, "+"],
  [/\bnone\b/g, "0"],
  [/~|\bapprox\b\.?/g, "≈"],
  [pattern`(?<=${LETTER})\s*(?:>=|[>≥])`, "="],
];
const UNCLEAR = pattern`[<>≤≥≠!?]|^[0-9.]+-[0-9.]+$|(?<!${LETTER})(?<![0-9])[0-9]+(?::[0-9]|(?!e[+-]?[0-9])${LETTER}(?!${LETTER}))`;
const FUNCTIONS = new Map([["√", Math.sqrt], ["log", Math.log], ["exp", Math.exp]]);
const isA = (kind, token) => pattern`^(?:${kind})$`.test(token);

function numberReadings(typed, percent, units) {
  const signs = inPlainSigns(typed);
  if (signs.search(UNCLEAR) >= 0 || signs.match(pattern`${WORD}`)?.some((word) => HEDGES.includes(word))) return [];
  const [text] = splitLabels(signs);
  const decimal = text.replace(/(?<=[0-9]),(?=[0-9])/g, ".");
  const thousands = text.replace(/(?<![0-9.])[1-9][0-9]{0,2}(?:[, ][0-9]{3})+(?![0-9])/g, (found) => found.replace(/[, ]/g, ""));
  const mixed = text.replace(/(?<![0-9./])([0-9]+) ([0-9]+\/[0-9]+)/g, "($1+$2)");
  const likely = /[0-9.,]\s+[-0-9.]/.test(text) ? [decimal, text] : [text, decimal];
  return [...likely, thousands, mixed].flatMap((version) => {
    try {
      return [parse(tokensOf(version, units), percent)];
    } catch (error) {
      if (error instanceof Unreadable || error instanceof RangeError) return [];
      throw error;
    }
  });
}

function wordsAfterNumbers(text) {
  const tokens = splitLabels(inPlainSigns(text))[0].match(TOKEN) ?? [];
  return tokens.filter((token, i) => i > 0 && isA(NUMBER, tokens[i - 1]) && isA(WORD, token));
}

function inPlainSigns(typed) {
  const text = tidy(typed.replace(/([0-9]*)([¼-¾⅐-⅞])/g, "(0$1+$2)").replace(/[⁻⁰¹²³⁴-⁹]+/g, "^$&"));
  return SPELLINGS.reduce((done, [written, sign]) => done.replace(written, sign), text);
}

function tokensOf(version, units) {
  if (/\.[0-9]*\.[0-9]/.test(version)) throw new Unreadable();
  const text = version.replace(/(?<=[0-9.%)π])\s+(?=[+-]\S)/g, ";").replace(/(?<=[0-9)])(?=√|π|log|exp)/g, "*");
  return (text.replaceAll("\n", ";").match(TOKEN) ?? []).map((token) => {
    const modifies = MODIFIERS.includes(token) || MODIFIERS.includes(token.replace(/s$/, ""));
    if (modifies && !units.includes(token)) throw new Unreadable();
    if (COUNTING.includes(token)) return String(COUNTING.indexOf(token));
    return ",.|&".includes(token) || (isA(WORD, token) && !FUNCTIONS.has(token)) ? ";" : token;
  });
}

function parse(given, percent) {
  const tokens = [...given, "end"];
  const take = (...wanted) => (wanted.includes(tokens[0]) ? tokens.shift() : "");
  const OPERATIONS = { "+": (a, b) => a + b, "-": (a, b) => a - b, "*": (a, b) => a * b, "/": (a, b) => a / b, "^": (a, b) => a ** b };

  function apply(left, sign, right) {
    if (left.length === 1) return right.map((b) => OPERATIONS[sign](left[0], b));
    if (right.length !== 1 && right.length !== left.length) throw new Unreadable();
    return left.map((a, i) => OPERATIONS[sign](a, right[i] ?? right[0]));
  }
  function series(closing) {
    const values = [];
    while (!take(closing)) if (!take(";")) values.push(...chain(product, "+", "-"));
    return values;
  }
  function chain(operand, ...signs) {
    let value = operand(), sign;
    while ((sign = take(...signs))) value = apply(value, sign, operand());
    return value;
  }
  function product() {
    const value = chain(power, "*", "/");
    return take("%") ? apply(value, "/", [percent]) : value;
  }
  function power() {
    const sign = take("+", "-");
    if (sign) return apply([0], sign, power());
    const value = single();
    return take("^") ? apply(value, "^", power()) : value;
  }
  function single() {
    if (take("(")) return series(")");
    const name = take(...FUNCTIONS.keys());
    if (name) return single().map(FUNCTIONS.get(name));
    if (take("π")) return [Math.PI];
    if (!isA(NUMBER, tokens[0])) throw new Unreadable();
    return [Number(tokens.shift())];
  }

  const values = series("end");
  if (!values.length) throw new Unreadable();
  return values;
}
