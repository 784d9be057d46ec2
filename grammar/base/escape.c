/* Implements escapes with setjmp() and longjmp(). */
#include "grammar/base/escape.h"

#include <stdarg.h>
#include <stdio.h>

bool escape_guard(Escape *escape, void (*work)(void *), void *context) {
    if (setjmp(escape->jump))
        return false;
    work(context);
    return true;
}

void escape_raise(Escape *escape, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(escape->reason, sizeof escape->reason, format, arguments);
    va_end(arguments);
    longjmp(escape->jump, 1);
}
