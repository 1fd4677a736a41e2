// The names that a description's files define, and what each mention stands for.
import { addTo } from '../../common/collections';
import { globMatcher, isGlob } from '../../description/pipeline/glob';
import type { Document } from '../document';
import { isPattern, type PlacedForm } from './form';
import { constantOf, enumOwner, type Kind, type Mention } from './mention';

/** A mention, with the form and file in which it stands. */
export interface Site extends PlacedForm {
  readonly document: Document;
  readonly mention: Mention;
}

const sitesOf = (document: Document, { form, start }: PlacedForm): Site[] =>
  form.mentions.map((mention) => ({ document, form, start, mention }));

const definitions = new WeakMap<Document, readonly Site[]>();

function definitionsIn(document: Document): readonly Site[] {
  let sites = definitions.get(document);
  if (!sites) {
    sites = document.forms.flatMap((placed) =>
      isPattern(placed.form) ? [] : sitesOf(document, placed).filter(({ mention }) => mention.isDefinition),
    );
    definitions.set(document, sites);
  }
  return sites;
}

export class Names {
  private readonly byKind = new Map<Kind, Map<string, Site[]>>();

  constructor(readonly documents: readonly Document[]) {
    for (const site of documents.flatMap(definitionsIn)) {
      this.add(site.mention.kinds[0], site.mention.name, site);
      const constant = constantOf(site.mention);
      if (constant) this.add('constant', constant, site);
    }
  }

  /** By name. */
  ofKind(kind: Kind): ReadonlyMap<string, readonly Site[]> {
    return this.byKind.get(kind) ?? new Map();
  }

  valuesOf(attribute: string): Site[] {
    const isOwn = this.ownedBy(attribute);
    return [...this.ofKind('value').values()].flat().filter(isOwn);
  }

  /** Several for a glob, or for an attribute that is defined for both modes and codes. */
  definitionsOf({ name, kinds, owner }: Mention): Site[] {
    if (kinds[0] === 'insn reservation' && isGlob(name)) {
      const matches = globMatcher(name);
      return [...this.ofKind('insn reservation')].flatMap(([other, sites]) => (matches(other) ? sites : []));
    }
    const sites = kinds.flatMap((kind) => this.byKind.get(kind)?.get(name) ?? []);
    return kinds[0] === 'value' ? sites.filter(this.ownedBy(owner ?? '')) : sites;
  }

  /** Cuts a run of constraints into its names. Any other mention is one name already. */
  split(mention: Mention): Mention[] {
    if (mention.kinds[0] !== 'constraint' || mention.isDefinition) return [mention];
    const defined = [...this.ofKind('constraint').keys()];
    const parts: Mention[] = [];
    for (let at = 0; at < mention.name.length; at += parts.at(-1)!.name.length) {
      const name = defined.find((known) => mention.name.startsWith(known, at)) ?? mention.name[at];
      parts.push({ ...mention, name, start: mention.start + at, end: mention.start + at + name.length });
    }
    return parts;
  }

  /** The innermost name that holds the offset, or else one that ends there. */
  siteAt(document: Document, offset: number): Site | undefined {
    const placed = document.formAt(offset);
    if (!placed) return undefined;
    const at = offset - placed.start;
    const touches = ({ start, end }: Mention): boolean => start <= at && at <= end;
    const [mention] = placed.form.mentions
      .filter(touches)
      .flatMap((whole) => this.split(whole))
      .filter(touches)
      .sort((a, b) => Number(a.end === at) - Number(b.end === at) || a.name.length - b.name.length);
    if (placed.form.isBalanced || (mention && this.definitionsOf(mention).length > 0))
      return mention && { ...placed, document, mention };
    const guess = this.wordAt(placed.form.text, at) ?? mention;
    return guess && { ...placed, document, mention: guess };
  }

  /** After a missing quote, a word's place says nothing of what it is, so it may be anything of its name. */
  private wordAt(text: string, at: number): Mention | undefined {
    for (const { 0: name, index: start } of text.matchAll(/[\w.-]+/g)) {
      if (start > at || at > start + name.length) continue;
      const kinds = [...this.byKind].flatMap(([kind, sites]) => (sites.has(name) ? kind : []));
      if (kinds.length === 0) return undefined;
      const owner = this.ofKind('value').get(name)?.[0].mention.owner;
      return { name, start, end: start + name.length, kinds, isDefinition: false, owner };
    }
    return undefined;
  }

  private ownedBy(attribute: string): (value: Site) => boolean {
    const form = this.ofKind('attribute').get(attribute)?.[0].form;
    const type = form?.mentions.find(({ kinds }) => kinds[0] === 'enum');
    const owner = type ? enumOwner(type.name) : attribute;
    return ({ mention }) => mention.owner === owner;
  }

  private add(kind: Kind, name: string, site: Site): void {
    const byName = this.byKind.get(kind) ?? new Map<string, Site[]>();
    this.byKind.set(kind, byName);
    addTo(byName, name, site);
  }
}
