// The key for numbers, as in numbers.py.
/* global Unreadable, sum, largest, range, same, spaced, tidy, inNamedOrder, numberReadings, wordsAfterNumbers */
/* exported Numbers */

const TENS = range(12).map((i) => 10 ** (i + 1));

function Numbers(key) {
  const shapeOf = (value) => (Array.isArray(value) ? [value.length, ...shapeOf(value[0])] : []);
  const shape = shapeOf(key.answer), count = [key.answer].flat(Infinity).length, height = shape[0] ?? 1;
  const wanted = count === 1 ? "one number" : `${shape.join(" × ")} numbers`;
  const width = count / height;
  const rowsOf = (value) => range(height).map((i) => [value].flat(Infinity).slice(i * width, (i + 1) * width));
  const answer = rowsOf(key.answer), units = (key.units ?? []).map(tidy);
  const isWhole = (x) => Math.abs(x - Math.round(x)) < 1e-9;
  const isFinite = (rows) => rows.flat().every(Number.isFinite);

  function tolerance(target) {
    const top = largest(target);
    return target.map((row) => row.map((x) => {
      if (key.within !== null) return key.within;
      const carried = Math.min(0.0051, 0.05 * top);
      if (isWhole(x)) return (key.whole ? 1e-9 : carried) + 1e-12;
      const size = Math.abs(x), twoDecimals = top > 0.005 ? Math.abs(Math.round(size * 100) / 100 - size) : 0;
      const rounding = Math.max(Math.abs(size.toPrecision(3) - size), twoDecimals);
      return Math.min(Math.max(1.001 * rounding, 0.001 * size, carried) + 1e-12, key.whole ? 0.5 : Infinity);
    }));
  }
  const minus = (rows, target) => rows.map((row, i) => row.map((x, j) => x - target[i][j]));
  function errors(rows, target) {
    const near = tolerance(target);
    return rows.flatMap((row, i) => row.map((x, j) => {
      const off = Math.abs(x - target[i][j]);
      const rounded = off <= 0.5001 || TENS.some((unit) => x % unit === 0 && off <= 0.5001 * unit);
      return off <= near[i][j] && key.within === null && !rounded ? 2 : off / near[i][j];
    }));
  }

  function aligned(rows, target) {
    if (key.any_sign) {
      const signs = range(width).map((j) => (sum(rows.map((row, i) => row[j] * target[i][j])) < 0 ? -1 : 1));
      rows = rows.map((row) => row.map((x, j) => x * signs[j]));
    }
    if (!key.any_order) return rows;
    const order = (table) => range(height).sort((i, j) => table[i][0] - table[j][0]);
    const paired = [], theirs = order(rows);
    order(target).forEach((i, rank) => (paired[i] = rows[theirs[rank]]));
    if (largest(errors(paired, target)) <= 1) return paired;
    const gap = (i, j) => sum(target[i].map((x, column) => Math.abs(x - rows[j][column])));
    let pairs = range(height).flatMap((i) => range(height).map((j) => [i, j, gap(i, j)])).sort((a, b) => a[2] - b[2]);
    while (pairs.length) {
      const [i, j] = pairs[0];
      paired[i] = rows[j];
      pairs = pairs.filter((pair) => pair[0] !== i && pair[1] !== j);
    }
    return paired;
  }

  function miss(given, value) {
    const target = rowsOf(value);
    return same(shapeOf(value), shape) && isFinite(given) ? largest(errors(aligned(given, target), target)) : Infinity;
  }

  function roundedTo(given, coarsest = Infinity) {
    const units = range(13).map((i) => Math.min(+`1e${6 - i}`, coarsest));
    const unit = units.find((u) => given.flat().every((x) => Math.abs(x / u - Math.round(x / u)) < 1e-9));
    return unit && largest(minus(aligned(given, answer), answer)) <= 0.500001 * unit ? unit : 0;
  }

  function onRounding(rows, matches) {
    const theirs = rows.flat(), ours = answer.flat(), unit = roundedTo(rows), top = largest(rows);
    if (unit && (unit < 1 || top >= 10 * unit) && largest(minus(rows, answer)) <= 0.15 * top) {
      if (ours.every(isWhole)) return "If you rounded, give the exact number.";
      const exacting = key.within && key.within < 0.005; // two decimals will not do
      return `If you rounded, give ${exacting ? "more decimals" : "two decimals or three significant digits"}.`;
    }
    const carried = ours.every((x, i) => {
      const close = Math.max(0.015, Math.min(0.03 * Math.abs(x), 0.2), 0.005 * Math.abs(x));
      return matches[i] || (!(isWhole(x) && isWhole(theirs[i])) && Math.abs(theirs[i] - x) <= Math.min(close, 0.15 * largest(answer)));
    });
    return carried && !key.whole ? "It is close, and may be rounding carried from an earlier step: keep more digits." : "";
  }

  function place(row, column) {
    if (shape.length === 1) return key.names ? `the one for ${key.names[row]}` : `position ${row} (from 0)`;
    return key.names ? `the row for ${key.names[row]}, column ${column} (from 0)` : `position ${row}, ${column} (from 0)`;
  }

  return {
    form: count === 1 ? "a number" : shape.length > 1 ? `${wanted}, row by row` : wanted,
    miss,
    read(text) {
      const expected = [...units, "and", "for", "then", ...spaced(tidy((key.names ?? []).join(" ")))];
      const stranger = units.length && wordsAfterNumbers(text).find((word) => !expected.includes(word) && !expected.includes(`${word}s`));
      if (stranger) throw new Unreadable(`"${stranger}" is not the unit that the question asks for.`);
      const readings = (largest(answer) > 1 ? [100, 1] : [100]).flatMap((percent) => numberReadings(text, percent, units));
      if (!readings.length) throw new Unreadable(`The answer is ${wanted}, written as in 0.35, 2/3 or √50.`);
      const fitting = readings.filter((reading) => reading.length === count);
      if (!fitting.length) throw new Unreadable(`The answer is ${wanted}, but you gave ${readings[0].length}.`);
      return fitting.map((reading) => inNamedOrder(rowsOf(reading), text, key.names))
        .reduce((best, each) => (miss(each, key.answer) < miss(best, key.answer) ? each : best));
    },
    accepts(given, nearestSlip) {
      const off = miss(given, key.answer);
      return off <= 1 && (off <= nearestSlip + 1e-6 || roundedTo(given, largest(given) < 10 ? 0.01 : Infinity) > 0);
    },
    hint(given) {
      if (!isFinite(given)) return "Your answer holds NaN or infinity. Look for a division by zero.";
      const rows = aligned(given, answer), off = minus(rows, answer);
      const matches = errors(rows, answer).map((error) => error <= 1), first = matches.indexOf(false);
      let hint = `That is too ${off[0][0] > 0 ? "large" : "small"}.`;
      if (count > 1) {
        hint = `${sum(matches)} of the ${count} numbers ${sum(matches) === 1 ? "matches" : "match"}.`;
        if (!key.any_order) hint += ` Look again at ${place(Math.floor(first / width), first % width)}.`;
      }
      return `${hint} ${onRounding(rows, matches)}`.trim();
    },
  };
}
