# make
# ./v1 'mode = MODE_HEAT'              saves to one slot of flash.bin
# CUT_AFTER=600 ./v1 'baud = 19200'    loses power while it writes the other
# ./v2                                 the update loads what v1 saved last

STRUCTDUMP = ../../bin/structdump.js
CFLAGS = -std=c99 -Wall -Wextra

all: v1 v2

v1 v2: %: firmware.c flash.c gen/%/settings_dump.c
	$(CC) $(CFLAGS) -Igen/$@ $^ gen/$@/structdump_small.c -o $@

gen/v1/settings_dump.c: v1.h
	$(STRUCTDUMP) gen-c --small --schema v1.h -o gen/v1

gen/v2/settings_dump.c: v2.h v1.h
	$(STRUCTDUMP) gen-c --small --schema v2.h --reads v1.h -o gen/v2
