/* The defaults of the readers' options. */
#include "teavis_io.h"

tv_read_options tv_read_defaults(void) { return (tv_read_options){0}; }

tv_list_options tv_list_defaults(void) { return (tv_list_options){0}; }
