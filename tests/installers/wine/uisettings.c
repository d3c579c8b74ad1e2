/* The WinRT class UISettings, as far as Qt uses it: to ask for the system's colours. */
#include <windows.h>

typedef struct { BYTE alpha, red, green, blue; } Colour;
typedef struct { void **methods; } Object;

enum { BACKGROUND, FOREGROUND };

static HRESULT query(Object *self, const GUID *wanted, Object **found)
{
    *found = self;
    return S_OK;
}

static ULONG count_reference(Object *self) { return 1; }

static HRESULT missing(void) { return E_NOTIMPL; }

static HRESULT colour_value(Object *self, int kind, Colour *colour)
{
    Colour white = {255, 255, 255, 255}, black = {255, 0, 0, 0}, accent = {255, 0, 120, 215};
    *colour = kind == BACKGROUND ? white : kind == FOREGROUND ? black : accent;
    return S_OK;
}

#define INSPECTABLE query, count_reference, count_reference, missing, missing, missing

static Object settings = {(void *[]){INSPECTABLE, colour_value, missing, missing}};

static HRESULT activate(Object *self, Object **instance)
{
    *instance = &settings;
    return S_OK;
}

static Object factory = {(void *[]){INSPECTABLE, activate}};

__declspec(dllexport) HRESULT WINAPI DllGetActivationFactory(void *name, Object **found)
{
    *found = &factory;
    return S_OK;
}
