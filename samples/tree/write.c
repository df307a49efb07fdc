/* Writes tree.bin: a binary search tree, ordered by SID. */
#include "../ram.h"
#include "tree.h"

static void insert(struct student **link, const char *name, unsigned long sid, float gpa) {
    while (*link) link = sid < (*link)->SID ? &(*link)->left : &(*link)->right;
    struct student *student = *link = NEW(struct student);
    strcpy(student->lname, name);
    strcpy(student->fname, "Sample");
    student->initial = name[0];
    student->SID = sid;
    student->GPA = gpa;
}

int main(void) {
    struct roster *roster = NEW(struct roster);
    insert(&roster->top, "Bravo", 1077, 3.25f);
    insert(&roster->top, "Alpha", 1042, 3.9f);
    insert(&roster->top, "Delta", 1150, 3.0f);
    insert(&roster->top, "Charlie", 1103, 2.7f);
    return ram_save("tree.bin");
}
