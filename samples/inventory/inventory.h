struct item {
    char *name;
    char *supplier;
    int quantity;
    struct item *next;
};

struct inventory {
    char *title;
    struct item *items;
};
