export { journeyPage as default } from "@/app/(journey)/_parts/journey-page.tsx";
