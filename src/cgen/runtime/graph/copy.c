/* ---- Copies values from one layout to the other. A value that would change on the way is an error. ---- */

static int sd_is_verbatim(const sd_node *node) {
  size_t size = node->size[SD_NATIVE];
  if (size != node->size[SD_PACK] || (size > 1 && !sd_is_little(node, SD_NATIVE))) return 0;
  if (node->kind == STRUCTDUMP_FLOAT) return sd_format_of(node, SD_NATIVE) == sd_format_of(node, SD_PACK);
  return node->kind <= STRUCTDUMP_CHAR;
}

static int sd_copy_scalar(const struct sd_walk *walk, const struct sd_place *place, unsigned char *output) {
  const sd_node *node = place->node;
  int from = walk->layout, to = !from;
  if (!sd_is_bit_field(place) && sd_is_verbatim(node)) {
    memcpy(output + place->at[to], walk->object + place->at[from], node->size[to]);
    return STRUCTDUMP_OK;
  }
  if (node->kind == STRUCTDUMP_FLOAT) {
    sd_wide bits = sd_get_float(walk->object, place, from);
    if (sd_convert_float(sd_format_of(node, from), sd_format_of(node, to), &bits)) {
      sd_set_float(output, place, to, bits);
      return STRUCTDUMP_OK;
    }
  } else {
    sd_int value = sd_get_int(walk->object, place, from);
    /* C may not look at a bool that is neither 0 nor 1, but in a union its byte may be another member's. */
    int is_trap = to == SD_NATIVE && node->kind == STRUCTDUMP_BOOL && place->is_live && !sd_fits(value, 1, 0);
    if (!is_trap && sd_set_int(output, place, to, value)) return STRUCTDUMP_OK;
  }
  return sd_fail_at(walk->job, STRUCTDUMP_E_RANGE, place,
                    to == SD_PACK ? "a pack has no exact form for the value" : "the value does not fit the type here");
}

/* Copies a scalar or an array of them into the same object in the other layout, which starts as zeros. */
static int sd_copy_value(const struct sd_walk *walk, const struct sd_place *place, unsigned char *output) {
  const sd_node *element = place->node->element;
  size_t length, i;
  if (sd_is_scalar(place->node)) return sd_copy_scalar(walk, place, output);
  length = sd_used_length(walk, place);
  if (sd_is_verbatim(element)) {
    memcpy(output + place->at[!walk->layout], walk->object + place->at[walk->layout], length * element->size[SD_PACK]);
    return STRUCTDUMP_OK;
  }
  for (i = 0; i < length; i++) {
    struct sd_place inner = sd_enter_element(place, i);
    SD_TRY(sd_copy_scalar(walk, &inner, output));
  }
  return STRUCTDUMP_OK;
}
