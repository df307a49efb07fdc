/* What all code from structdump gen-c --small shares. Its functions return these statuses negated. */
#ifndef STRUCTDUMP_SMALL_H
#define STRUCTDUMP_SMALL_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#include "shared/common.h"

#include "small/tables.h"

#ifdef __cplusplus
}
#endif

#include "checks.h"

#endif
