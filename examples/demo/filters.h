float *noise(int width, int height);
void blur(float *restrict out, const float *restrict in, long width, long height);
int commonest_shade(const float *image, long pixels);
