uniform sampler2D image;
uniform mat3 card;         // from the card's axes to the world's
uniform vec2 halfSize;     // at distance 1
uniform vec2 lightAndCover;

void main() {
    vec3 v = ray() * card;
    vec2 place = v.yz / (max(v.x, 1e-4) * halfSize);
    vec4 texel = texture(image, 0.5 - 0.5 * place);
    float inside = v.x > 0.0 && max(abs(place.x), abs(place.y)) < 1.0 ? 1.0 : 0.0;
    colour = inside * texel * lightAndCover.xxxy;
}
