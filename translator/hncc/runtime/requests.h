// What a translated program asks of the simulator. It includes nothing, since a program's system
// headers come already preprocessed.
#ifndef HNCC_REQUESTS_H
#define HNCC_REQUESTS_H

enum { HNCC_MOST_INDICES = 3, HNCC_MOST_MESSAGE_BYTES = 1024 };

// A port or a node. The site is the place in the program that names it, and so gives its name.
typedef struct {
    unsigned site;
    long long indices[HNCC_MOST_INDICES];
} HnccName;

// Locals start as zeros, so a port variable that was never set has none.
#define HNCC_NO_SITE 0U

// One end of a connection. The node has no site if the port is the set's own.
typedef struct {
    HnccName node;
    HnccName port;
} HnccEnd;

// A number travels in 8 bytes, whatever its type.
typedef enum {
    HNCC_NOTHING,
    HNCC_SIGNED,
    HNCC_UNSIGNED,
    HNCC_REAL,
    HNCC_STRUCT,
    HNCC_BOOL, // only of a variable
} HnccKind;

// With the members of the request that each reads, and after an arrow those that it sets.
typedef enum {
    HNCC_DECLARE, // name, with the sizes as indices
    HNCC_ENTER,   // name; what follows builds that node
    HNCC_LEAVE,
    HNCC_CON,    // data: two ends
    HNCC_UNUSED, // data: one end

    HNCC_STEP,    // number: a depth -> name: this node, or its set of that depth
    HNCC_SEND,    // name, kind, data, size
    HNCC_RECEIVE, // name, and the variable's kind and size -> kind, data, size
    HNCC_OFFER,   // name: a port of an entry
    HNCC_CHOOSE,  // name.site -> number: the offered port with the earliest message
    HNCC_FIND,    // name -> number
    HNCC_WAIT,    // name.site, time
    HNCC_TIME,    // -> time
    HNCC_NAME,    // -> data: the node's
    HNCC_FINALLY, // pointer: where to go at the end of the run, or NULL

    HNCC_RANDOM, // -> number
    HNCC_HEAP,   // size: the least that it must have -> pointer
    HNCC_PRINT,  // data, size
    HNCC_FAIL,   // name.site, data: the message
    HNCC_END,
} HnccVerb;

typedef struct {
    HnccVerb verb;
    HnccKind kind;
    HnccName name;
    const void *data;
    unsigned long size;
    unsigned long number;
    double time;
    void *pointer;
    void *jump; // set in any request, once the run has ended
} HnccRequest;

#endif
