/* The entry point. It has its own file so that the tests can link everything else. */
#include "checker/cli/run.h"

int main(int count, char **arguments) {
    return ibislint_run(count, arguments);
}
