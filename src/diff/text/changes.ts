// The entries for what came, went, changed or moved.
import { groupsOf } from '../../common/collections';
import type { Changed, Changes } from '../model';
import { fieldExcerpt } from './excerpt';
import type { Entry, Layout } from './layout';

const NEWCOMERS_SHOWN = 8;

/** The copies of one split have one label. */
const counted = (labels: readonly string[]): string[] =>
  groupsOf(labels, (label) => label).map(({ 0: label, length }) => (length > 1 ? `${label} (${length} times)` : label));

/** Things with the same edit share an entry. So do the copies of one form, of which the first is the example. */
function editEntries(changed: readonly Changed[], layout: Layout): Entry[] {
  const edits = changed.map(({ name, place, fields }) => {
    const excerpts = fields.map((change) => fieldExcerpt(change, layout.showsAll, (names) => layout.list(names)));
    return {
      name,
      form: place === undefined || layout.showsAll ? undefined : `${place} ${fields.map(({ field }) => field).join()}`,
      details: fields.map(({ field }, at) => `${field} ${excerpts[at].text}`),
      edit: fields
        .map(({ field }, at) => `${field}\0${layout.showsAll ? excerpts[at].text : excerpts[at].edit}`)
        .join('\0'),
    };
  });
  const forms = groupsOf(edits, (one) => one.form ?? one);
  return groupsOf(forms, ([first]) => first.edit).map((alike) => {
    const members = alike.flat();
    const { details, edit } = members[0];
    const example = members.every((one) => one.edit === edit) ? '' : ' (the first shown)';
    const subject = `~ ${layout.list(counted(members.map(({ name }) => name)))}${example}:`;
    const line = `${subject} ${details[0]}`;
    return details.length === 1 && layout.fits(line) ? [line] : [subject, ...details];
  });
}

function orderEntries(reordered: Changes['reordered'], layout: Layout): Entry[] {
  const moves = groupsOf(reordered, ({ first }) => first).map((pairs) => ({
    first: pairs[0].first,
    seconds: [...new Set(pairs.map(({ second }) => second))],
  }));
  return groupsOf(moves, ({ seconds }) => seconds.join('\0')).map((alike) => [
    `~ ${layout.list(alike.map(({ first }) => first))}: now tried before ${layout.list(alike[0].seconds)}`,
  ]);
}

export function changeEntries({ added, removed, changed, reordered }: Changes, layout: Layout): Entry[] {
  const listed = (sign: string, labels: readonly string[]): Entry[] =>
    labels.length > 0 ? [[`${sign} ${layout.list(counted(labels), NEWCOMERS_SHOWN)}`]] : [];
  return [
    ...listed('+', added),
    ...listed('-', removed),
    ...editEntries(changed, layout),
    ...orderEntries(reordered, layout),
  ];
}
