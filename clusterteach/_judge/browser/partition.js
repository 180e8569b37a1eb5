// The key for a partition, as in partition.py.
/* global Unreadable, range, same, isLetters, tidy, splitLabels, inNamedOrder */
/* exported Partition */

const BETWEEN_GROUPS = [/[;|/\n()]| - |\b(?:against|versus|vs)\b\.?/, /\band\b|[&+]/, /,/, /\s/];
const NOISE = /(?:with )?([^\s,;|()]+)(?: is | as |[ :=(]+)noise\)?(?![ :=(]*[a-z0-9])|noise[ :=(]*([^;|()\n]*)/;

function Partition(key) {
  function canonical(labels) {
    const clusters = [...new Set(labels.map(String))].filter((label) => label !== "-1");
    return labels.map((label) => clusters.indexOf(String(label)));
  }
  const ours = canonical(key.answer), n = ours.length;
  const advice = `Give a list of ${n} labels, one for each object.` +
    (key.names ? " Or give the groups in brackets, naming each object once." : "");

  const allAlone = (labels) => Math.max(...labels) + 1 === labels.filter((label) => label >= 0).length;
  const miss = (given, target) => (same(given, canonical(target)) ? 0 : Infinity);
  const itemsOf = (text, spacesPart) => text.split(spacesPart ? /[,;|/\n()&]|\band\b|\s/ : /[,;|/\n()&]|\band\b/)
    .map((item) => item.trim()).filter(Boolean);

  function fromGroups(groups, noise) {
    const own = key.names?.map(tidy) ?? [..."abcdefghijklmnopqrstuvwxyz".slice(0, n)];
    for (const names of [own, range(n).map(String), range(n).map((i) => String(i + 1))]) {
      const members = [noise, ...groups].flatMap((group, i) => group
        .flatMap((item) => (!names.includes(item) && isLetters(item) ? [...item] : [item]))
        .map((name) => [name, i - 1]));
      const labelOf = new Map(members);
      const complete = members.length === n || (ours.includes(-1) && names === own && own.length === n);
      if (members.length && complete && labelOf.size === members.length && members.every(([name]) => names.includes(name))) {
        return canonical(names.map((name) => labelOf.get(name) ?? -1));
      }
    }
    return null;
  }

  function asGroups(tidied) {
    const spacesPart = !key.names?.some((name) => name.includes(" ")), noise = NOISE.exec(tidied);
    const outside = noise ? itemsOf(noise[1] ?? noise[2], spacesPart) : [];
    const [text] = splitLabels(tidied.replace(NOISE, ";"));
    const readings = [];
    for (const between of BETWEEN_GROUPS) {
      const groups = text.split(between).map((part) => itemsOf(part, spacesPart)).filter((group) => group.length);
      const labels = groups.length + outside.length > 1 ? fromGroups(groups, outside) : null;
      if (!labels) continue;
      if (between === BETWEEN_GROUPS[0] && groups.length > 1) return [labels];
      if (!allAlone(labels)) readings.push(labels);
    }
    return readings;
  }

  function asLabels(text) {
    let items = itemsOf(splitLabels(text)[0], true);
    if (items.length === 1) items = [...items[0]];
    const labels = canonical(inNamedOrder(items.map((item) => (item === "noise" ? "-1" : item)), text, key.names));
    if (labels.length !== n || (allAlone(labels) && !allAlone(ours))) throw new Unreadable(advice);
    return labels;
  }

  return {
    form: key.names ? `${n} labels, or groups in brackets` : `${n} labels`,
    miss,
    read(typed) {
      const text = tidy(typed).replace(/\.$/, ""), readings = asGroups(text);
      return readings.find((labels) => !miss(labels, key.answer)) ??
        readings.find((labels) => Math.max(...labels) === Math.max(...ours)) ?? readings[0] ?? asLabels(text);
    },
    hint(given) {
      const [right, theirs] = [ours, given].map((labels) => Math.max(...labels) + 1);
      if (right !== theirs) return `The number of clusters should be ${right}, not ${theirs}.`;
      const disputed = ours.findIndex((label, i) => label < 0 !== given[i] < 0);
      if (disputed >= 0) {
        return "The noise points (label -1) are not the right ones." + (key.names ? ` Look again at ${key.names[disputed]}.` : "");
      }
      const partner = (i) => range(n).findIndex((j) => (ours[i] === ours[j]) !== (given[i] === given[j]));
      const i = range(n).find((each) => partner(each) >= 0), j = partner(i);
      const pair = key.names ? `${key.names[i]} and ${key.names[j]}` : `The objects at positions ${i} and ${j} (from 0)`;
      return `${pair} belong ${ours[i] === ours[j] ? "together" : "apart"}.`;
    },
  };
}
