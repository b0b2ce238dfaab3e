#include <stdio.h>

int fact(int n) {
    if (n < 2) return 1;
    return n * fact(n - 1);
}

int main() {
    int i = 4;
    while (i < 7) {
        printf("%d\n", fact(i));
        i = i + 1;
    }
    printf("%f\n", 1.5 * 0.1);
    return 0;
}
