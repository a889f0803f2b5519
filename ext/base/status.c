#include "base/status.h"

#include <stdarg.h>
#include <stdio.h>

Status refuse(Problem *problem, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(problem->text, sizeof problem->text, format, arguments);
    va_end(arguments);
    return STATUS_REFUSED;
}
