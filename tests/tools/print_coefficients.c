/* Prints Ku and Kd of a file's first model, as input for an independent simulator.
 * Usage: print_coefficients FILE rising|falling typ|min|max */
#include "checker/model/document.h"
#include "checker/os/os.h"
#include "checker/physics/switching.h"
#include "grammar/base/limits.h"

#include <stdio.h>
#include <string.h>

static int print(Arena *arena, const char *path, bool rising, int corner) {
    Content content;
    if (corner < 0 ||
        os_read_file(arena, path, (ReadPlan){.most = MAX_FILE_BYTES, .padding = SOURCE_PADDING},
                     &content))
        return 1;
    const Document *document = document_read(arena, NULL, FILE_IBS, content);
    if (!document->models.count)
        return 1;
    Circuit circuit;
    Switching switching;
    circuit_build(&circuit, arena, document->models.items);
    if (!switching_set_up(&switching, &circuit, rising, (Corner)corner))
        return 1;
    Coefficients solved = switching_solve(arena, &switching, 0);
    Curve times = solved.of[solved.of[PULLUP].count ? PULLUP : PULLDOWN];
    for (size_t i = 0; i < times.count; i++)
        printf("%.9g %.9g %.9g\n", times.x[i], curve_at(solved.of[PULLUP], times.x[i]),
               curve_at(solved.of[PULLDOWN], times.x[i]));
    return 0;
}

int main(int count, char **arguments) {
    Escape escape;
    Arena arena = {.escape = &escape};
    if (count != 4)
        return 2;
    if (setjmp(escape.jump))
        return 1;
    int status = print(&arena, arguments[1], strcmp(arguments[2], "rising") == 0,
                       word_index("typ min max", str_of(arguments[3])));
    arena_free(&arena);
    return status;
}
