%code { int yylex(void); static void yyerror(const char *message) {} static long result; }
%define api.value.type {unsigned long}
%token INT
%left '+' '-'
%left '*'
%precedence NEG
%%
top: file { result = $1; };
file: %empty { $$ = 0; } | file expr ';' { $$ = $1 + $2; };
expr: expr '+' expr { $$ = $1 + $3; }
    | expr '-' expr { $$ = $1 - $3; }
    | expr '*' expr { $$ = $1 * $3; }
    | '-' expr %prec NEG { $$ = -$2; }
    | '(' expr ')' { $$ = $2; }
    | INT;
%%
long take_result(void) { return result; }
