%option noyywrap full 8bit never-interactive
%{
#include "calc.h"
%}
%%
[ \t\r\n]+
[0-9]+ { unsigned long n = 0; for (int i = 0; i < yyleng; i++) n = n * 10 + yytext[i] - '0'; yylval = n; return INT; }
. return yytext[0];
