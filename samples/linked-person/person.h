enum color { BROWN, BLUE, GREEN, GREY };

struct eyes {
    enum color left, right;
};

struct nose {
    int length_mm;
};

struct ear {
    int pierced;
};

struct person {
    char *name;
    struct eyes *eyes;
    struct nose *nose;
    struct ear *left_ear, *right_ear;
    int *height;
    float *weight;
    struct person *twin;
};
