import { expect, it } from 'vitest';
import { LoadedSchema } from '../../src/convert/load-schema.js';
import { likelyCount } from '../../src/schema/likely-count.js';

it.each([
  ['int *points; int count;', 'count beside'],
  ['int count; int *points; int n_points;', 'n_points named'],
  ['int numPoints, a, b, c; int *points;', 'numPoints named'],
  ['int *entries; int entry_count;', 'entry_count named'],
  ['int *boxes; int nboxes;', 'nboxes named'],
  ['int argc; char **argv;', 'argc named'],
  ['void *iov_base; unsigned iov_len;', 'iov_len named'],
  ['int *data; int data_size;', 'data_size named'],
  ['int *payload_data; int payload_len;', 'payload_len named'],
  ['int n; short v[4];', 'n beside'],
  ['int day_count; double *takings;', 'day_count beside'],
  ['char *buffer; int len;', 'len beside'],
  ['char *name; int count;', undefined],
  ['struct node *head; int count;', undefined],
  ['int *weight; int n_tags; int *tags;', undefined],
  ['int *weight; int account; float count;', undefined],
  ['void (*hook)(void); int count;', undefined],
])('in { %s }, the count of the first pointer or array is %s', (members, expected) => {
  const source = `struct node { struct node *next; }; struct s { ${members} };`;
  const record = new LoadedSchema({ file: 'test.h', source, type: 's' }).schema.roots[0];
  const subject = record.members.find(({ type }) => type.kind === 'pointer' || type.kind === 'array');
  const found = likelyCount(record, subject);
  expect(found && `${found.name} ${found.evidence}`).toBe(expected);
});
