typedef struct int_node {
    int value;
    struct int_node *next;
} int_node;

typedef struct float_node {
    float value;
    struct float_node *next;
} float_node;

typedef struct {
    int_node *head, *tail;
} info;

typedef struct {
    float_node *head, *tail;
} info2;

struct data {
    int a;
    char t[10];
    info first, second;
    info2 third;
};
