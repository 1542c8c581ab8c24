%code requires {
#include <stdlib.h>
/* An object is a list of its keys and values in turn. */
typedef struct Json {
    enum { ATOM, LIST } kind;
    unsigned length, capacity;
    union { double number; const char *text; struct Json *items; };
} Json;
}
%code {
int yylex(void);
static void yyerror(const char *message) {}
static Json result;
static const Json EMPTY = { LIST };
static Json push(Json list, Json item) {
    if (list.length == list.capacity) {
        list.capacity = list.capacity ? 2 * list.capacity : 4;
        list.items = realloc(list.items, list.capacity * sizeof(Json));
    }
    list.items[list.length++] = item;
    return list;
}
}
%define api.value.type {Json}
%token SCALAR STRING
%%
top: value { result = $1; };
value: SCALAR | STRING
     | '[' ']' { $$ = EMPTY; } | '[' items ']' { $$ = $2; }
     | '{' '}' { $$ = EMPTY; } | '{' members '}' { $$ = $2; };
items: value { $$ = push(EMPTY, $1); } | items ',' value { $$ = push($1, $3); };
members: STRING ':' value { $$ = push(push(EMPTY, $1), $3); }
       | members ',' STRING ':' value { $$ = push(push($1, $3), $5); };
%%
static long release(Json json) {
    long count = 1;
    if (json.kind == LIST) {
        for (unsigned i = 0; i < json.length; i++) count += release(json.items[i]);
        free(json.items);
    }
    return count;
}
long take_result(void) { return release(result); }
