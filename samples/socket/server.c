/* Listens on a free loopback port, and prints the student records of one client. */
#define _POSIX_C_SOURCE 200809L
#include <arpa/inet.h>
#include <sys/socket.h>

#include "gen/student_dump.h"

static int accept_one(void) {
    struct sockaddr_in address = {.sin_family = AF_INET};
    socklen_t size = sizeof address;
    int listener = socket(AF_INET, SOCK_STREAM, 0);
    address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    if (listener < 0 || bind(listener, (struct sockaddr *)&address, size) != 0 || listen(listener, 1) != 0 ||
        getsockname(listener, (struct sockaddr *)&address, &size) != 0)
        return -1;
    printf("port %d\n", ntohs(address.sin_port));
    fflush(stdout);
    return accept(listener, NULL, NULL);
}

int main(void) {
    struct structdump_stream stream;
    struct student *student;
    int connection = accept_one(), count, status;

    if (connection < 0) {
        perror("server");
        return 1;
    }
    structdump_use_fd(&stream, connection);
    stream.memory_limit = 64 * 1024;
    for (count = 0; (status = student_receive(&stream, &student)) == 0; count++) {
        /* A name may fill its array, with no NUL after it. */
        printf("%lu: %.10s %.10s, %.2f\n", student->SID, student->fname, student->lname, student->GPA);
        student_free(student);
    }
    if (status != STRUCTDUMP_END) {
        fprintf(stderr, "server: %s\n", stream.message);
        return 1;
    }
    printf("%d students\n", count);
    return 0;
}
