import type { GraphObject } from '../../binary/graph.js';
import type { GraphNames } from '../../text/graph/graph-names.js';
import { sectionPrefix } from '../../text/format.js';
import { isPlainValue, visitLinks } from '../pointees.js';
import { type Only, wantedAt } from './only.js';

/**
 * A string that several pointers share has a section of its own. It is put after the first section that shows a
 * pointer to it, so that a filter never leaves a bare ID where a value was asked for.
 */
export function withSharedValues(names: GraphNames, sections: readonly GraphObject[], only: Only): GraphObject[] {
  const shown = new Set<GraphObject>();
  for (const section of sections) {
    shown.add(section);
    visitLinks(names, section, sectionPrefix(section.type), ({ target }, path) => {
      const isShared = isPlainValue(target.type) && !names.isInline(target);
      if (isShared && wantedAt(only(section.type), path).length > 0) shown.add(target);
    });
  }
  return [...shown];
}
