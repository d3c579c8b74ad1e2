/* Stands for every function that icuuc.def and mscms.def name. Qt must find them to load, and
 * takes a null answer to mean that there is no such text converter or colour profile. */
void *nothing(void) { return 0; }
