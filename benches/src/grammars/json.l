%option noyywrap full 8bit never-interactive
%{
#include "json.h"
%}
%%
[ \t\r\n]+
null|true|false { yylval = (Json){ ATOM, yyleng, .text = yytext }; return SCALAR; }
-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)? { yylval = (Json){ ATOM, .number = strtod(yytext, 0) }; return SCALAR; }
\"([^"\\\x00-\x1F]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*\" { yylval = (Json){ ATOM, yyleng, .text = yytext }; return STRING; }
. return yytext[0];
