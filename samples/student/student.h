struct student {
    char lname[10], initial, fname[10];
    unsigned long SID;
    float GPA;
};
