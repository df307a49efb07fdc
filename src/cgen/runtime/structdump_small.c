/* The runtime of the code from structdump gen-c --small. It needs no heap and no library, and nothing in it recurses. */
#include "structdump_small.h"

typedef unsigned char sd_limb;
typedef unsigned sd_carry;
#define SD_VALUE_SIZE 9

/* Each part uses only those before it. The full runtime also has those in shared/. */
#include "shared/basics.c"
#include "shared/bytes.c"
#include "shared/display.c"
#include "shared/operators.c"
#include "small/walk.c"
#include "small/leaves.c"
#include "small/pack.c"
#include "small/changes.c"
#include "shared/bignum.c"
#include "shared/decimal.c"
#include "shared/unicode.c"
#include "small/text.c"
#include "shared/put.c"
#include "shared/scan.c"
#include "shared/styles/integer.c"
#include "shared/styles/names.c"
#include "shared/styles/packed-decimal.c"
#include "shared/styles/scaled.c"
#include "shared/styles/digits.c"
#include "shared/styles/date.c"
#include "small/floats.c"
#include "small/styles.c"
#include "small/print.c"
#include "small/assign.c"
#include "small/assign-forms.c"
