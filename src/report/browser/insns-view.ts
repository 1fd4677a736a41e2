// The list of forms. A search opens each form to the copies that match.
import { keepingLast, listPane, searchBox, statusLine, termsOf } from './controls';
import { counted, faint, html, mono, remark, type Content } from './dom';
import { insnDetails } from './insn-details';
import { loadInsnIndex, queryOfInsn, type Copy, type Match } from './insn-index';
import { amend, type View } from './route';
import { Rows } from './rows';

type InsnRow = { readonly kind: 'form'; readonly match: Match } | { readonly kind: 'copy'; readonly copy: Copy };

function insnCells(row: InsnRow): Content[] {
  if (row.kind === 'copy') {
    const { name, iterators } = row.copy;
    return [
      html('code', { class: 'copy', title: name }, name),
      html('span', { class: 'faint', title: iterators }, iterators),
    ];
  }
  const { name, place, copies } = row.match.form;
  return [[html('code', { title: name }, name), copies.length > 1 && faint(` ×${copies.length}`)], faint(place)];
}

export async function insnsView(): Promise<View> {
  const index = await loadInsnIndex();
  const list = new Rows<InsnRow>({
    label: 'Insns',
    columns: 'minmax(0, 5fr) minmax(0, 3fr)',
    heads: ['name', 'place, or iterators'],
    cells: insnCells,
    choose: (row) => amend(queryOfInsn(row.kind === 'form' ? row.match.copies[0] : row.copy)),
  });
  const search = searchBox('Search names, patterns, templates', () => list.enter());
  const status = statusLine();
  const lastRows = keepingLast<InsnRow[]>();

  function find(terms: readonly string[]): InsnRow[] {
    const matches = index.search(terms);
    const found = matches.reduce((sum, { copies }) => sum + copies.length, 0);
    status.textContent = `${counted(found, 'insn')} in ${counted(matches.length, 'form')}`;
    return matches.flatMap((match): InsnRow[] => {
      const isOpen = terms.length > 0 && match.form.copies.length > 1;
      return [
        { kind: 'form', match },
        ...(isOpen ? match.copies : []).map((copy) => ({ kind: 'copy' as const, copy })),
      ];
    });
  }

  return {
    element: listPane([search.box, status], list.element),
    show(query): Content | Promise<Content> {
      search.follow(query);
      const terms = termsOf(query);
      const rows = lastRows(terms, () => find(terms));
      const chosen = index.named(query);
      list.show(rows, (row) => {
        if (row.kind === 'copy') return row.copy === chosen;
        return terms.length > 0 ? row.match.copies[0] === chosen : row.match.form === chosen?.form;
      });
      if (chosen) return insnDetails(chosen, index);
      return [
        html('h2', {}, 'Insns'),
        query.insn !== undefined && html('p', {}, 'There is no insn ', mono(query.insn), '.'),
        html('p', {}, 'Choose an insn to see its pattern, operands, templates, attributes, reservations and source.'),
        remark(
          'A search finds the insns that have all its words, in their source or once their iterators are expanded.',
        ),
        remark('Keys: ', mono('/'), ' goes to the search, ', mono('Enter'), ' to the list, and the arrows through it.'),
      ];
    },
  };
}
