/* ---- The until hint: an array that ends with the first element that passes a test. ---- */

/* STRUCTDUMP_END stops the walk at the first value that is not zero. */
static int sd_expect_zero(const struct sd_walk *walk, const struct sd_place *place) {
  const sd_node *node = place->node;
  size_t size = node->size[walk->layout];
  if (node->kind == STRUCTDUMP_UNION) return STRUCTDUMP_OK;
  if (sd_is_bit_field(place)) return sd_is_zero(sd_get_int(walk->object, place, walk->layout).bits) ? STRUCTDUMP_OK : STRUCTDUMP_END;
  if (node->kind == STRUCTDUMP_FLOAT) return sd_is_zero(sd_get_float(walk->object, place, walk->layout)) ? STRUCTDUMP_OK : STRUCTDUMP_END;
  if (node->kind == STRUCTDUMP_ARRAY) size = sd_used_length(walk, place) * node->element->size[walk->layout];
  while (size > 0)
    if (walk->object[place->at[walk->layout] + --size] != 0) return STRUCTDUMP_END;
  return STRUCTDUMP_OK;
}

/* How many elements there are from `start` on, with the one that ends them; `most` + 1 if none of `most` does. */
static size_t sd_length_until(struct sd_job *job, const sd_node *hinted, const unsigned char *start, int layout, size_t most) {
  struct sd_walk walk = {job, start, layout, 0, 0, sd_expect_zero, NULL};
  struct sd_place element = sd_whole(hinted->element);
  size_t length;
  for (length = 1; length <= most; length++, walk.object += element.node->size[layout]) {
    if (hinted->until->symbol == 'z' ? sd_walk_from(&walk, &element) == STRUCTDUMP_OK
                                     : sd_evaluate(hinted->until, walk.object, &element, layout).bits == 1)
      break;
  }
  return length;
}
