/* Copies the facts of a file's header. */
#include "checker/figures/header.h"

#include "checker/os/path.h"

static const char *text_of(Arena *arena, const Block *parent, KeywordId keyword) {
    const Block *block = block_child(parent, keyword);
    return block && block->argument.text.length ? arena_string(arena, block->argument.text) : "";
}

Header header_of(Arena *arena, const Document *document, const char *path) {
    const Block *root = document->ast.root;
    Header header = {text_of(arena, root, KW_FILE_NAME), text_of(arena, root, KW_FILE_REV),
                     .date = text_of(arena, root, KW_DATE)};
    if (!header.file_name[0])
        header.file_name = arena_string(arena, path_name(str_of(path)));
    for (const Block *block = root->first_child; block; block = block->next) {
        if (block->keyword != KW_COMPONENT && block->keyword != KW_BOARD &&
            block->keyword != KW_EMD)
            continue;
        PartName part = {arena_string(arena, block_name(block)),
                         text_of(arena, block, KW_MANUFACTURER)};
        *LIST_ADD(arena, header.parts) = part;
    }
    return header;
}
