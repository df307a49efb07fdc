/* Reads student records as text from standard input, and sends them as a pack to a port of this machine. */
#define _POSIX_C_SOURCE 200809L
#include <arpa/inet.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/socket.h>

#include "gen/student_dump.h"

static int connect_to(uint16_t port) {
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = htons(port)};
    int connection = socket(AF_INET, SOCK_STREAM, 0);
    address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    if (connection < 0 || connect(connection, (struct sockaddr *)&address, sizeof address) != 0) return -1;
    return connection;
}

static int fail(const struct structdump_stream *stream) {
    fprintf(stderr, "client: %s\n", stream->message);
    return 1;
}

int main(int argc, char **argv) {
    struct structdump_stream input, output;
    struct student *student;
    long port = argc == 2 ? strtol(argv[1], NULL, 10) : 0;
    int connection, status;

    if (port < 1 || port > 65535) {
        fputs("usage: client PORT < students.txt\n", stderr);
        return 2;
    }
    if ((connection = connect_to((uint16_t)port)) < 0) {
        perror("client");
        return 1;
    }
    signal(SIGPIPE, SIG_IGN);

    structdump_use_file(&input, stdin);
    input.text = 1;
    structdump_use_fd(&output, connection);
    while ((status = student_receive(&input, &student)) == 0) {
        status = student_send(&output, student);
        student_free(student);
        if (status != 0) return fail(&output);
    }
    /* With no end mark, the server knows that it has not seen everything. */
    if (status != STRUCTDUMP_END) return fail(&input);
    return student_finish(&output) == 0 ? 0 : fail(&output);
}
