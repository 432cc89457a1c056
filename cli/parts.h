/* The rows of --list for a map: its vertices, its walls or its mesh. */
#ifndef CLI_PARTS_H
#define CLI_PARTS_H

#include "job.h"

#define MAP_PARTS "vertices|walls|triangles"

/* Writes the rows that --list asks for. False when it is not given. */
bool list_parts(cli_job *job);
void list_triangles(cli_job *job);

#endif
