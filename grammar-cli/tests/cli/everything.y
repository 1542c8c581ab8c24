/* Most of what Bison reads. It's written for the tests: café. */
%{
#include <stdio.h> /* %% in a comment */
const char *s = "%} and }";
%}
%require "3.2"
%code requires { struct Pair { int a; char c = '}'; }; }
%define api.value.type {union { int n; }}
%define parse.error detailed
%name-prefix="calc_"
%union value { int n; std::vector<std::pair<int, int>> *v; }
%destructor { free($$); } <*> <> ID
%token <n> NUM 300 "number" LE 0x12D _("<=")
%token <std::map<int, auto() -> int>> ID, a PLUS "+"
%left <n> '+' '-' PLUS
%nonassoc "<="
%precedence UNARY.MINUS
%type <n> exp
%expect 1
%start input
%%
unused: 'x'
barren: barren 'x'
input: %empty | input line-item
line-item
  : exp[value] '\n' { printf("%d }\n", $value); /* } */ // }
    }
  | error '\x3b' | a 'a' ;
  | 'i' line-item | 'i' line-item '\145' line-item
  | barren
%token LATE;
exp[result]: NUM | LATE | '\'' ID '\\'
  | exp '+' exp | exp "+" exp | exp LE exp
  | '-' exp %prec UNARY.MINUS { auto s = R"(")}"; )"; return 1'000; }
  | '(' <n>{ enter(); }[depth] exp ')' %prec ID
%%
int main() { return '; }
