/* METIS, with 32-bit arguments whatever the width of its own integers. */
#include <metis.h>
#include <stdint.h>
#include <stdlib.h>

int parfsi_metis_version(void) { return METIS_VER_MAJOR * 10000 + METIS_VER_MINOR * 100 + METIS_VER_SUBMINOR; }

static idx_t *widened(const int32_t *values, size_t count)
{
    idx_t *copy = malloc((count + 1) * sizeof *copy);
    for (size_t i = 0; copy && i < count; i++) {
        copy[i] = values[i];
    }
    return copy;
}

/* Returns 0 on success. The graph is in compressed rows. */
int parfsi_metis_partition(int32_t count, const int32_t *starts, const int32_t *neighbours, int32_t parts, int32_t *part)
{
    idx_t options[METIS_NOPTIONS];
    METIS_SetDefaultOptions(options);
    options[METIS_OPTION_UFACTOR] = 10;
    idx_t vertices = count;
    idx_t constraints = 1;
    idx_t pieces = parts;
    idx_t cut = 0;
    idx_t *xadj = widened(starts, (size_t)count + 1);
    idx_t *adjncy = widened(neighbours, (size_t)starts[count]);
    idx_t *result = widened(part, (size_t)count);
    int code = METIS_ERROR_MEMORY;
    if (xadj && adjncy && result) {
        code = METIS_PartGraphKway(&vertices, &constraints, xadj, adjncy, NULL, NULL, NULL, &pieces, NULL, NULL, options, &cut,
                                   result);
    }
    for (int32_t i = 0; code == METIS_OK && i < count; i++) {
        part[i] = (int32_t)result[i];
    }
    free(xadj);
    free(adjncy);
    free(result);
    return code == METIS_OK ? 0 : code;
}

/* Returns 0 on success, with the vertices in the order of a nested dissection. */
int parfsi_metis_dissect(int32_t count, const int32_t *starts, const int32_t *neighbours, int32_t *order)
{
    idx_t options[METIS_NOPTIONS];
    METIS_SetDefaultOptions(options);
    options[METIS_OPTION_COMPRESS] = 0;
    idx_t vertices = count;
    idx_t *xadj = widened(starts, (size_t)count + 1);
    idx_t *adjncy = widened(neighbours, (size_t)starts[count]);
    idx_t *result = widened(order, (size_t)count);
    idx_t *inverse = widened(order, (size_t)count);
    int code = METIS_ERROR_MEMORY;
    if (xadj && adjncy && result && inverse) {
        code = METIS_NodeND(&vertices, xadj, adjncy, NULL, options, result, inverse);
    }
    for (int32_t i = 0; code == METIS_OK && i < count; i++) {
        order[i] = (int32_t)result[i];
    }
    free(xadj);
    free(adjncy);
    free(result);
    free(inverse);
    return code == METIS_OK ? 0 : code;
}
