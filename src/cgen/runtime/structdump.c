/* The runtime of the code from structdump gen-c. One copy serves every generated type in a program. */
#include "structdump.h"

#include <errno.h>
#include <float.h>
#include <stdlib.h>
#include <string.h>
#ifdef STRUCTDUMP_HAS_FD
#include <unistd.h>
#endif

typedef uint32_t sd_limb;
typedef uint64_t sd_carry;
#define SD_VALUE_SIZE 17

/* Each part uses only those before it. The small runtime also has those in shared/. */
#include "shared/basics.c"
#include "shared/bytes.c"
#include "shared/display.c"
#include "shared/operators.c"
#include "base/job.c"
#include "base/memory.c"
#include "base/map.c"
#include "base/span.c"
#include "base/io.c"
#include "values/wide.c"
#include "values/integers.c"
#include "values/floats.c"
#include "shared/bignum.c"
#include "shared/decimal.c"
#include "values/quick-decimal.c"
#include "values/float-digits.c"
#include "shared/unicode.c"
#include "text/output.c"
#include "shared/put.c"
#include "text/scanner.c"
#include "shared/scan.c"
#include "shared/styles/integer.c"
#include "shared/styles/names.c"
#include "shared/styles/packed-decimal.c"
#include "shared/styles/scaled.c"
#include "shared/styles/digits.c"
#include "shared/styles/date.c"
#include "graph/hints.c"
#include "graph/walk.c"
#include "graph/sentinels.c"
#include "graph/subobjects.c"
#include "graph/discover.c"
#include "graph/merge.c"
#include "graph/blocks.c"
#include "graph/frame.c"
#include "graph/copy.c"
#include "graph/encode.c"
#include "graph/decode.c"
#include "pack/migrate-values.c"
#include "pack/migrate.c"
#include "pack/schema.c"
#include "pack/pack.c"
#include "text/put-values.c"
#include "text/ids.c"
#include "text/writer.c"
#include "text/lines.c"
#include "text/scan.c"
#include "text/take-values.c"
#include "text/drafts.c"
#include "text/references.c"
#include "text/paths.c"
#include "text/assign.c"
#include "text/reader.c"
#include "text/flat.c"
#include "api.c"
