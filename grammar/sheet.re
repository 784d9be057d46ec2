/* The lexer of a table of text. The text is UTF-8, and a NUL ends it. */
#include "grammar/sheet.h"

SheetToken sheet_token(Sheet *sheet, bool starts_cell) {
    const unsigned char *p = (const unsigned char *)sheet->cursor;
    const unsigned char *marker = p;
    SheetToken token;
    if (starts_cell) {
        /*!re2c
            re2c:define:YYCTYPE = "unsigned char";
            re2c:define:YYCURSOR = p;
            re2c:define:YYMARKER = marker;
            re2c:yyfill:enable = 0;
            re2c:sentinel = 0;

            ["] ([^"\x00] | ["]["])* ["]  { token = SHEET_QUOTED; goto found; }
            *                             { p--; goto unquoted; }
        */
    }
unquoted:
    /*!re2c
        "\r"{0,2} "\n" | "\r"  { token = SHEET_NEWLINE; goto found; }
        [,;|:]                { token = p[-1] == sheet->separator ? SHEET_SEPARATOR : SHEET_TEXT;
                                goto found; }
        "\t"                  { token = sheet->separator == '\t' ? SHEET_SEPARATOR : SHEET_BLANK;
                                goto found; }
        " "+ | "\x1a"         { token = SHEET_BLANK; goto found; }
        [^,;|:\t \r\n\x1a\x00]+ { token = SHEET_TEXT; goto found; }
        "\x00"                { return SHEET_END; }
    */
found:
    sheet->cursor = (const char *)p;
    return token;
}
