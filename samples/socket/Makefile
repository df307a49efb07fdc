# make
# ./server                                 prints the port that it listens on
# ./client PORT < ../student/students.txt  in another terminal; none.txt has no records

STRUCTDUMP = ../../bin/structdump.js
CFLAGS = -std=c99 -Wall -Wextra

all: client server

client server: %: %.c gen/student_dump.c
	$(CC) $(CFLAGS) $< gen/student_dump.c gen/structdump.c -o $@

gen/student_dump.c: ../student/student.h
	$(STRUCTDUMP) gen-c --schema $< -o gen
